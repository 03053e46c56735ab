#include "formats/draft/cylinder_parents.h"
#include "formats/draft/components.h"
#include "formats/draft/segment_search.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_set>

namespace plant_diffusion::formats
{
namespace
{
using BranchKey = std::pair<int, double>;

/// A start meets an end within this share of its cylinder's length. An end that is computed from
/// an axis of two decimals is off by up to 1% of its own cylinder, which may be the longer one.
constexpr double max_meeting_gap = 0.05;

double gap_between(const Cylinder &parent, const Cylinder &child)
{
  return (child.start - parent.end).norm();
}

double reach_of(const Cylinder &child)
{
  return max_meeting_gap * (child.end - child.start).norm();
}

/// The second test keeps a very short sibling or child from passing for the parent.
bool meet(const Cylinder &parent, const Cylinder &child)
{
  const double gap = gap_between(parent, child);
  return gap == 0 || (gap <= reach_of(child) && gap < (child.start - parent.start).norm());
}

/// Puts a branch in order from its base: by the positions, or else as the rows run, forth or back.
void sort_branch(const std::vector<Cylinder> &cylinders, std::vector<int> &members)
{
  if (std::all_of(members.begin(), members.end(),
                  [&](int i) { return cylinders[i].position.has_value(); }))
  {
    std::stable_sort(members.begin(), members.end(),
                     [&](int a, int b) { return cylinders[a].position < cylinders[b].position; });
    return;
  }
  double forth = 0, back = 0;
  for (std::size_t k = 1; k < members.size(); ++k)
  {
    forth += gap_between(cylinders[members[k - 1]], cylinders[members[k]]);
    back += gap_between(cylinders[members[k]], cylinders[members[k - 1]]);
  }
  // Rows mostly run from the base, and a short, badly fitted branch can seem to run either way.
  if (2 * back < forth)
    std::reverse(members.begin(), members.end());
}

/// The cylinders of each plant's branches, each from its base.
std::map<BranchKey, std::vector<int>> group_by_branch(const std::vector<Cylinder> &cylinders)
{
  std::map<BranchKey, std::vector<int>> branches;
  for (int i = 0; i < int(cylinders.size()); ++i)
    if (const std::optional<double> branch = cylinders[i].branch)
      branches[{cylinders[i].plant, *branch}].push_back(i);
  for (auto &[key, members] : branches)
    sort_branch(cylinders, members);
  return branches;
}

/// Gives the first cylinder of a branch the nearest one of the branch that the file says bears it.
/// archiDART may name the branch itself or a sibling there, which their orders show.
void link_to_named_branches(const std::vector<Cylinder> &cylinders,
                            const std::map<BranchKey, std::vector<int>> &branches,
                            std::vector<int> &parents)
{
  std::map<BranchKey, std::vector<int>> laterals;
  for (const auto &[key, members] : branches)
  {
    const auto head =
        std::find_if(members.begin(), members.end(),
                     [&](int i) {
                       return parents[i] < 0 || cylinders[parents[i]].branch != cylinders[i].branch;
                     });
    const Cylinder &first = cylinders[*head];
    if (!first.parent_branch || first.parent_branch == first.branch)
      continue;
    const auto host = branches.find({first.plant, *first.parent_branch});
    if (host != branches.end() && (!first.order || cylinders[host->second[0]].order < first.order))
      laterals[host->first].push_back(*head);
  }
  for (const auto &[key, firsts] : laterals)
  {
    const std::vector<int> &host = branches.at(key);
    std::vector<SegmentSearch::Segment> segments;
    segments.reserve(host.size());
    for (const int i : host)
      segments.push_back({cylinders[i].start, cylinders[i].end});
    const SegmentSearch search(std::move(segments));
    for (const int first : firsts)
      parents[first] = host[search.nearest(cylinders[first].start).segment];
  }
}

/// A cylinder's parent ends where it starts, or else comes before it in its branch.
std::vector<int> parents_by_place(const std::vector<Cylinder> &cylinders)
{
  const auto branches = group_by_branch(cylinders);
  std::vector<int> previous(cylinders.size(), -1), parents(cylinders.size(), -1);
  for (const auto &[branch, members] : branches)
    for (std::size_t k = 1; k < members.size(); ++k)
      previous[members[k]] = members[k - 1];

  Components joined(cylinders.size());
  const auto link = [&](int child, int parent)
  {
    if (parent < 0 || parents[child] >= 0 || joined.find(child) == joined.find(parent))
      return;
    parents[child] = parent;
    joined.unite(child, parent);
  };
  const std::vector<int> matches = match_ends(cylinders);
  // From the last row, so that a path which returns to its start begins with its first.
  for (int i = int(cylinders.size()) - 1; i >= 0; --i)
  {
    const Cylinder &cylinder = cylinders[i];
    if (previous[i] >= 0 && meet(cylinders[previous[i]], cylinder))
      link(i, previous[i]);
    if (matches[i] < 0)
      continue;
    // Inside a branch, another's end may be near by chance. A root that nothing bears stays one.
    const Cylinder &match = cylinders[matches[i]];
    if (match.branch == cylinder.branch ||
        (previous[i] >= 0 ? match.end == cylinder.start : cylinder.parent_branch != 0.0))
      link(i, matches[i]);
  }
  for (int i = 0; i < int(cylinders.size()); ++i)
    link(i, previous[i]);
  link_to_named_branches(cylinders, branches, parents);
  return parents;
}

CylinderParents find_parents_by_place(const Input &input, const std::vector<Cylinder> &cylinders)
{
  const std::vector<int> parents = parents_by_place(cylinders);
  std::vector<ParentLink> links;
  std::optional<double> least_order;
  for (std::size_t i = 0; i < cylinders.size(); ++i)
  {
    links.push_back(cylinders[i].link);
    links.back().parent = parents[i] < 0 ? no_parent : cylinders[parents[i]].link.id;
    if (i == 0 || cylinders[i].order < least_order)
      least_order = cylinders[i].order;
  }
  CylinderParents found{resolve_parents(input, links, "cylinder"), {}};
  for (std::size_t i = 0; i < cylinders.size(); ++i)
  {
    // Branches of which nothing else is told are those of one tree.
    const Cylinder &cylinder = cylinders[i];
    const bool is_borne = cylinder.parent_branch ? *cylinder.parent_branch != 0
                          : cylinder.order       ? cylinder.order > least_order
                                                 : cylinder.branch.has_value();
    found.is_orphan.push_back(parents[i] < 0 && is_borne);
  }
  return found;
}

/// `links` have consecutive ids. Removing a row makes most of those after it their own parents.
void check_row_numbers(const Input &input, const std::vector<ParentLink> &links)
{
  Components joined(links.size());
  for (int i = 0; i < int(links.size()); ++i)
  {
    const ParentLink &link = links[i];
    if (link.parent < links.front().id || link.parent > links.back().id)
      continue;
    const int parent = int(link.parent - links.front().id);
    if (joined.find(i) == joined.find(parent))
      input.fail(link.line,
                 "cylinder " + std::to_string(link.id) +
                     " is its own ancestor if the parents are numbers of rows, so rows seem to "
                     "have been removed or sorted",
                 "Give the whole model in its first order, or a table with a column id that holds "
                 "each cylinder's first row number.");
    joined.unite(i, parent);
  }
}
} // namespace

std::vector<int> match_ends(const std::vector<Cylinder> &cylinders)
{
  std::map<int, std::vector<int>> plants;
  for (int i = 0; i < int(cylinders.size()); ++i)
    plants[cylinders[i].plant].push_back(i);
  std::vector<int> matches(cylinders.size(), -1);
  for (const auto &[plant, members] : plants)
  {
    // Each place counts once, since a search would visit all the ends that lie there.
    std::set<std::array<double, n_coordinates>> places;
    std::vector<SegmentSearch::Segment> ends;
    std::vector<int> owners;
    for (const int i : members)
      if (const Vector3 &end = cylinders[i].end; end != cylinders[i].start && end.allFinite() &&
                                                 places.insert({end.x(), end.y(), end.z()}).second)
      {
        ends.push_back({end, end});
        owners.push_back(i);
      }
    if (ends.empty())
      continue;
    const SegmentSearch search(std::move(ends));
    for (const int i : members)
    {
      // A cylinder without length still meets an end at its very place.
      const double reach =
          std::max(reach_of(cylinders[i]), double(std::numeric_limits<float>::min()));
      if (const int end = search.nearest(cylinders[i].start, reach).segment;
          end >= 0 && meet(cylinders[owners[end]], cylinders[i]))
        matches[i] = owners[end];
    }
  }
  return matches;
}

CylinderParents find_parents(const Input &input, const std::vector<Cylinder> &cylinders,
                             Parents kind)
{
  if (kind == Parents::none)
    return find_parents_by_place(input, cylinders);
  std::vector<ParentLink> links;
  std::unordered_set<NodeId> ids;
  for (const Cylinder &cylinder : cylinders)
  {
    links.push_back(cylinder.link);
    ids.insert(cylinder.link.id);
  }
  if (kind == Parents::rows)
    check_row_numbers(input, links);
  const RootMarks marks(links);
  std::vector<bool> is_orphan(links.size());
  for (std::size_t i = 0; i < links.size(); ++i)
    is_orphan[i] = ids.count(links[i].parent) == 0 && !marks.contains(links[i].parent);

  // Where most parents are missing, the column holds something else, and the error stands.
  const std::size_t n_orphans = std::count(is_orphan.begin(), is_orphan.end(), true);
  if (kind == Parents::nodes ||
      (kind == Parents::ids && (n_orphans == 1 || 2 * n_orphans <= links.size())))
    for (std::size_t i = 0; i < links.size(); ++i)
      if (ids.count(links[i].parent) == 0)
        links[i].parent = no_parent;
  if (kind == Parents::nodes)
    is_orphan.assign(links.size(), false);
  return {resolve_parents(input, links, "cylinder"), is_orphan};
}
} // namespace plant_diffusion::formats
