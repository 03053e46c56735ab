#include "formats/draft/cylinder_parents.h"
#include "formats/draft/segment_search.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace plant_diffusion::formats
{
namespace
{
using BranchKey = std::pair<int, double>;

/// The cylinders of each plant's branches, in the order of the file.
std::map<BranchKey, std::vector<int>> group_by_branch(const std::vector<Cylinder> &cylinders)
{
  std::map<BranchKey, std::vector<int>> branches;
  for (int i = 0; i < int(cylinders.size()); ++i)
    if (const std::optional<double> branch = cylinders[i].branch)
      branches[{cylinders[i].plant, *branch}].push_back(i);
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
    const Cylinder &first = cylinders[members[0]];
    if (!first.parent_branch || first.parent_branch == first.branch)
      continue;
    const auto host = branches.find({first.plant, *first.parent_branch});
    if (host != branches.end() && (!first.order || cylinders[host->second[0]].order < first.order))
      laterals[host->first].push_back(members[0]);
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
  const auto key = [](const Cylinder &cylinder, const Vector3 &point)
  { return std::tuple(cylinder.plant, point.x(), point.y(), point.z()); };
  std::map<std::tuple<int, double, double, double>, int> ending_at;
  for (int i = 0; i < int(cylinders.size()); ++i)
    if (cylinders[i].start != cylinders[i].end)
      ending_at.emplace(key(cylinders[i], cylinders[i].end), i);

  const auto branches = group_by_branch(cylinders);
  std::vector<int> parents(cylinders.size(), -1);
  for (const auto &[branch, members] : branches)
    for (std::size_t k = 1; k < members.size(); ++k)
      parents[members[k]] = members[k - 1];
  for (int i = 0; i < int(cylinders.size()); ++i)
  {
    const Cylinder &cylinder = cylinders[i];
    const bool is_settled = parents[i] >= 0 ? cylinders[parents[i]].end == cylinder.start
                                            : cylinder.parent_branch == 0.0;
    if (const auto found = ending_at.find(key(cylinder, cylinder.start));
        !is_settled && found != ending_at.end())
      parents[i] = found->second;
  }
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
} // namespace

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
