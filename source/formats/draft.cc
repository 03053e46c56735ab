#include "formats/draft.h"
#include "base/escape.h"

#include <algorithm>
#include <unordered_map>

namespace plant_diffusion
{
namespace
{
const char *const radius_remedy =
    "Give it a radius above 0, or 0 to take its neighbours', or set Skeleton/Radius.";
}

Vector3 read_point(Rows &rows, int column)
{
  return {rows.number(column, "x"), rows.number(column + 1, "y"), rows.number(column + 2, "z")};
}

double Draft::checked_radius(double radius, const char *noun, NodeId id, std::size_t line) const
{
  if (!(std::abs(radius) <= largest_coordinate) && needs_radii())
    input.fail(line, noun + (' ' + std::to_string(id)) + " has the radius " + exact_number(radius),
               radius_remedy);
  return radius > 0 && radius <= largest_coordinate ? radius : 0;
}

double Draft::radius_in(Rows &rows, int column) const
{
  const double radius = rows.is_missing(column) ? 0 : rows.number(column, "the radius");
  if (radius < 0 && needs_radii())
    input.fail(rows.line(), "the radius is negative: " + exact_number(radius), radius_remedy);
  return radius;
}

void Draft::set_parents(const std::vector<Link> &links, const std::string &noun)
{
  const int first = nodes.size() - links.size();
  const std::vector<int> parents = resolve_parents(input, links, noun);
  for (std::size_t i = 0; i < parents.size(); ++i)
    nodes[first + i].parent = parents[i] < 0 ? -1 : first + parents[i];
}

int Draft::add(NodeId id, const Vector3 &position, double radius, int parent, std::size_t line)
{
  input.check_nodes(nodes.size() + 1, line);
  for (int d = 0; d < 3; ++d)
    if (!(std::abs(position[d]) <= largest_coordinate))
      input.fail(line,
                 "node " + std::to_string(id) + " has " + "xyz"[d] + " = " +
                     exact_number(position[d]),
                 "Give it finite coordinates, below 1e30 in size, or remove it.");
  radius = checked_radius(radius, "node", id, line);
  nodes.push_back({{position, radius, parent, id}, line, std::max(n_plants - 1, 0)});
  largest_id = std::max(largest_id, id);
  return nodes.size() - 1;
}

void Draft::report(int node, const char *kind, double size)
{
  repairs.push_back({nodes[node].id, nodes[node].position, kind, size});
}

void Draft::keep(const std::vector<int> &order)
{
  std::vector<int> new_index(nodes.size(), -1);
  for (std::size_t i = 0; i < order.size(); ++i)
    new_index[order[i]] = i;
  std::vector<DraftNode> kept;
  kept.reserve(order.size());
  for (const int i : order)
  {
    kept.push_back(nodes[i]);
    if (nodes[i].parent >= 0)
      kept.back().parent = new_index[nodes[i].parent];
  }
  nodes = std::move(kept);
}

std::vector<int> parents_first(const std::vector<int> &parents)
{
  std::vector<int> order;
  order.reserve(parents.size());
  std::vector<bool> listed(parents.size());
  for (std::size_t i = 0; i < parents.size(); ++i)
  {
    const std::size_t n_before = order.size();
    for (int node = i; node >= 0 && !listed[node]; node = parents[node])
    {
      listed[node] = true;
      order.push_back(node);
    }
    std::reverse(order.begin() + n_before, order.end());
  }
  return order;
}

std::vector<int> resolve_parents(const Input &input, const std::vector<Link> &links,
                                 const std::string &noun)
{
  const auto name = [&](const Link &link) { return noun + ' ' + std::to_string(link.id); };
  std::unordered_map<NodeId, int> index;
  index.reserve(links.size());
  for (const Link &link : links)
    if (const auto [first, is_new] = index.emplace(link.id, index.size()); !is_new)
      input.fail(link.line,
                 name(link) + " is repeated; its id was first used on line " +
                     std::to_string(links[first->second].line),
                 "Give each " + noun + " an id of its own.");

  const bool zero_marks_roots =
      std::none_of(links.begin(), links.end(), [](const Link &link) { return link.parent < 0; });
  std::vector<int> parents;
  parents.reserve(links.size());
  for (const Link &link : links)
  {
    const auto found = index.find(link.parent);
    if (found == index.end() && link.parent >= (zero_marks_roots ? 1 : 0))
      input.fail(link.line,
                 name(link) + " names parent " + std::to_string(link.parent) +
                     ", which is not in the file",
                 "Add the missing " + noun + ", or give " + name(link) +
                     " the parent -1 to make it a root.");
    parents.push_back(found == index.end() ? -1 : found->second);
  }

  std::vector<bool> placed(links.size());
  for (const int i : parents_first(parents))
  {
    if (parents[i] >= 0 && !placed[parents[i]])
      input.fail(links[i].line, name(links[i]) + " is its own ancestor: the parents form a cycle",
                 "Correct its parent, or give it the parent -1 to make it a root.");
    placed[i] = true;
  }
  return parents;
}
} // namespace plant_diffusion
