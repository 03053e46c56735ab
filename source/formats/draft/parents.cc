#include "formats/draft/parents.h"

#include <algorithm>
#include <unordered_map>

namespace plant_diffusion::formats
{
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

RootMarks::RootMarks(const std::vector<ParentLink> &links)
{
  for (const ParentLink &link : links)
  {
    has_negative_ids = has_negative_ids || link.id < 0;
    has_negative_parents = has_negative_parents || link.parent < 0;
  }
}

bool RootMarks::contains(NodeId parent) const
{
  if (parent == 0)
    return !has_negative_parents;
  return parent == no_parent || parent == -1 || (parent < 0 && !has_negative_ids);
}

std::vector<int> resolve_parents(const Input &input, const std::vector<ParentLink> &links,
                                 const std::string &noun)
{
  const auto name = [&](const ParentLink &link) { return noun + ' ' + std::to_string(link.id); };
  std::unordered_map<NodeId, int> index;
  index.reserve(links.size());
  for (const ParentLink &link : links)
    if (const auto [first, is_new] = index.emplace(link.id, index.size()); !is_new)
      input.fail(link.line,
                 name(link) + " is repeated; its id was first used on line " +
                     std::to_string(links[first->second].line),
                 "Give each " + noun + " an id of its own.");

  const RootMarks marks(links);
  std::vector<int> parents;
  parents.reserve(links.size());
  for (const ParentLink &link : links)
  {
    const auto found = index.find(link.parent);
    if (found == index.end() && !marks.contains(link.parent))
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
} // namespace plant_diffusion::formats
