#include "model/plan/replan.h"
#include "model/plan/plan_comparison.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

namespace plant_diffusion::model
{
namespace
{
/// The reaches of the windows that are tried, in radii. A small one is quick to plan, but holds
/// unchanged parts all around the changes less often.
constexpr std::array<double, 4> window_reaches{32, 64, 128, 256};
/// Within this share of the reach, a window's plan does not feel where the window ends.
constexpr double inner_share = 0.5;
/// A window with more than one in this many nodes saves too little against planning all.
constexpr std::size_t min_window_saving = 2;
/// The way along its hosts is taken to be at most this many times as long as a merged branch.
constexpr double max_detour = 2;
/// In radii of its host: about the longest that a lateral stays hidden without being merged.
constexpr double max_hidden_length = 12;

/// Marks the nodes that are new or changed, and those that have gained or lost a child. Returns
/// nothing if a root is among the changes.
std::optional<std::vector<bool>> find_changes(const Skeleton &before, const Skeleton &now)
{
  const auto &old = before.nodes, &nodes = now.nodes;
  std::unordered_map<NodeId, int> old_index;
  std::vector<int> new_index(old.size(), -1);
  std::vector<bool> changed(nodes.size(), true);
  // Nodes mostly keep their order, so the one after the last match is tried first.
  for (int i = 0, next = 0; i < static_cast<int>(nodes.size()); ++i)
  {
    if (next == static_cast<int>(old.size()) || old[next].id != nodes[i].id)
    {
      for (int k = static_cast<int>(old_index.size()); k < static_cast<int>(old.size()); ++k)
        old_index.emplace(old[k].id, k);
      const auto found = old_index.find(nodes[i].id);
      if (found == old_index.end())
        continue;
      next = found->second;
    }
    const SkeletonNode &was = old[next];
    new_index[next++] = i;
    changed[i] = was.position != nodes[i].position || was.radius != nodes[i].radius ||
                 (was.parent < 0) != (nodes[i].parent < 0) ||
                 (was.parent >= 0 && new_index[was.parent] != nodes[i].parent);
  }

  std::vector<bool> result = changed;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (changed[i] && nodes[i].parent < 0)
      return {};
    else if (changed[i])
      result[nodes[i].parent] = true;
  for (std::size_t k = 0; k < old.size(); ++k)
    if (const bool differs = new_index[k] < 0 || changed[new_index[k]];
        differs && old[k].parent < 0)
      return {};
    else if (differs && new_index[old[k].parent] >= 0)
      result[new_index[old[k].parent]] = true;
  return result;
}

/// The radius in which a window is measured at each node. On a lateral it falls slowly from the
/// host's, so that a window does not end inside a trunk for the sake of a thin twig.
std::vector<double> window_scales(const Skeleton &skeleton)
{
  const auto &nodes = skeleton.nodes;
  std::vector<double> scales(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
  {
    scales[i] = nodes[i].radius;
    if (const int p = nodes[i].parent; p >= 0)
      scales[i] = std::max(scales[i], scales[p] - (nodes[i].position - nodes[p].position).norm() /
                                                      max_hidden_length);
  }
  return scales;
}

/// The way along the skeleton from each node to the nearest marked one, in the nodes' `scales`.
std::vector<double> distances_to(const Skeleton &skeleton, const std::vector<bool> &marked,
                                 const std::vector<double> &scales)
{
  const auto &nodes = skeleton.nodes;
  const int n = static_cast<int>(nodes.size());
  std::vector<double> distance(n), edge(n, 0);
  for (int i = 0; i < n; ++i)
  {
    distance[i] = marked[i] ? 0 : HUGE_VAL;
    if (const int p = nodes[i].parent; p >= 0)
      edge[i] = (nodes[i].position - nodes[p].position).norm() / std::max(scales[i], scales[p]);
  }
  for (int i = n - 1; i >= 0; --i)
    if (const int p = nodes[i].parent; p >= 0)
      distance[p] = std::min(distance[p], distance[i] + edge[i]);
  for (int i = 0; i < n; ++i)
    if (const int p = nodes[i].parent; p >= 0)
      distance[i] = std::min(distance[i], distance[p] + edge[i]);
  return distance;
}

/// The edges with an end within reach of the changes.
struct Window
{
  Window(const Skeleton &whole, const std::vector<double> &distance, double reach)
      : inside(whole.nodes.size(), false)
  {
    const auto &nodes = whole.nodes;
    const auto has_edge = [&](std::size_t i)
    { return nodes[i].parent >= 0 && std::min(distance[i], distance[nodes[i].parent]) <= reach; };
    std::vector<bool> is_cut(nodes.size(), false);
    for (std::size_t i = 0; i < nodes.size(); ++i)
      if (has_edge(i))
        inside[i] = inside[nodes[i].parent] = true;
      else if (nodes[i].parent >= 0)
        is_cut[i] = is_cut[nodes[i].parent] = true;
    std::vector<int> index(nodes.size(), -1);
    for (std::size_t i = 0; i < nodes.size(); ++i)
      if (inside[i])
      {
        index[i] = static_cast<int>(skeleton.nodes.size());
        skeleton.nodes.push_back(nodes[i]);
        skeleton.nodes.back().parent = has_edge(i) ? index[nodes[i].parent] : -1;
        if (is_cut[i])
          cut.insert(nodes[i].id);
        if (distance[i] <= inner_share * reach)
          inner.insert(nodes[i].id);
      }
  }

  Skeleton skeleton;
  /// For each node of the whole skeleton.
  std::vector<bool> inside;
  /// The nodes that have lost an edge to the window, and those well inside it.
  std::unordered_set<NodeId> cut, inner;
};

/// Whether a merged branch may pass through a window. It ties together places that are far apart
/// along the skeleton, of which the window would hold only one.
bool meets_merged_branch(const Window &window, const Skeleton &whole,
                         const std::vector<Repair> &repairs)
{
  std::unordered_map<NodeId, double> lengths;
  for (const Repair &repair : repairs)
    if (repair.kind == branch_merged)
      lengths[repair.node] += repair.size;
  if (lengths.empty())
    return false;
  const std::vector<double> distance =
      distances_to(whole, window.inside, std::vector(whole.nodes.size(), 1.0));
  // One whose node has been removed is not among those that are far.
  std::size_t n_far = 0;
  for (const SkeletonNode &node : whole.nodes)
    if (const auto found = lengths.find(node.id);
        found != lengths.end() && node.parent >= 0 &&
        distance[node.parent] > max_detour * found->second)
      ++n_far;
  return n_far < lengths.size();
}

/// Whether a window ends on a lateral that its plan leaves out. That may come out beyond the end,
/// and no part shows that it is missing.
bool ends_in_hiding(const Window &window, const std::vector<PartPlan> &parts)
{
  std::unordered_set<NodeId> unseen = window.cut;
  for (const PartPlan &part : parts)
    for (const PartAxis &axis : part.axes)
      for (const spline::PolylinePoint &point : axis.polyline.points)
        unseen.erase(point.node);
  return !unseen.empty();
}

/// Which of a window's parts differ from the earlier ones because the window ends there; nothing if
/// such a group of parts reaches the changes.
std::optional<std::vector<bool>> find_artifacts(const PlantPlan &local, const Window &window)
{
  const std::size_t n = local.parts.size();
  std::vector<int> group(n);
  std::vector<bool> is_cut(n, false), is_inner(n, false), result(n, false);
  for (std::size_t k = 0; k < n; ++k)
  {
    const int parent = local.parts[k].parent;
    group[k] = parent >= 0 && !local.known[parent] ? group[parent] : static_cast<int>(k);
    if (!local.known[k])
      for (const PartAxis &axis : local.parts[k].axes)
        for (const spline::PolylinePoint &point : axis.polyline.points)
        {
          // A point at a joint has the id of the node that its edge leads to.
          const bool at_joint =
              (axis.start && point.s == 0) || (axis.end && point.s == axis.polyline.length());
          is_cut[group[k]] = is_cut[group[k]] || (!at_joint && window.cut.count(point.node));
          is_inner[group[k]] = is_inner[group[k]] || window.inner.count(point.node);
        }
  }
  for (std::size_t k = 0; k < n; ++k)
    if (!local.known[k])
    {
      // A group far from all changes cannot have changed, whatever made it differ.
      if (is_cut[group[k]] && is_inner[group[k]])
        return {};
      result[k] = !is_inner[group[k]];
    }
  return result;
}

/// For each part, where the parts beyond its outgoing joints are listed.
struct Children
{
  template <typename Parts>
  explicit Children(const Parts &parts) : first(parts.size() + 1, 0), child(parts.size())
  {
    for (const auto &part : parts)
      if (part.parent >= 0)
        ++first[part.parent + 1];
    for (std::size_t k = 0; k < parts.size(); ++k)
      first[k + 1] += first[k];
    for (std::size_t k = 0; k < parts.size(); ++k)
      if (parts[k].parent >= 0)
        child[first[parts[k].parent] + parts[k].parent_joint] = static_cast<int>(k);
  }

  int count(int part) const { return first[part + 1] - first[part]; }
  int at(int part, int joint) const { return child[first[part] + joint]; }

  std::vector<int> first, child;
};

/// Walks the earlier parts depth first, and follows the window's parts wherever they are no
/// artifacts.
PlantPlan splice(const std::vector<PlacedPart> &old, PlantPlan local,
                 const std::vector<bool> &is_artifact)
{
  const Children old_children(old), local_children(local.parts);
  std::vector<int> local_of(old.size(), -1);
  for (std::size_t k = 0; k < local.parts.size(); ++k)
    if (local.known[k])
      local_of[local.known[k] - old.data()] = static_cast<int>(k);

  struct Visit
  {
    int old, local, parent, joint;
  };
  const auto of_local = [&](int k, int parent, int joint)
  {
    return Visit{local.known[k] ? static_cast<int>(local.known[k] - old.data()) : -1, k, parent,
                 joint};
  };
  const auto root_of = [](const PartPlan &plan) { return plan.axes[0].polyline.points[0].node; };
  std::vector<Visit> open;
  for (int o = static_cast<int>(old.size()) - 1; o >= 0; --o)
    if (old[o].parent < 0)
    {
      open.push_back({o, local_of[o], -1, -1});
      for (int k = 0; k < static_cast<int>(local.parts.size()); ++k)
        if (local.parts[k].parent < 0 && !is_artifact[k] &&
            root_of(local.parts[k]) == root_of(*old[o].plan))
          open.back() = of_local(k, -1, -1);
    }

  PlantPlan result;
  result.parts.reserve(old.size() + local.parts.size());
  while (!open.empty())
  {
    const Visit visit = open.back();
    open.pop_back();
    const int index = static_cast<int>(result.parts.size());
    PartPlan &plan =
        result.parts.emplace_back(visit.old < 0 ? std::move(local.parts[visit.local]) : PartPlan());
    plan.parent = visit.parent;
    plan.parent_joint = visit.joint;
    result.known.push_back(visit.old < 0 ? nullptr : &old[visit.old]);
    const int n = visit.old < 0 ? local_children.count(visit.local) : old_children.count(visit.old);
    for (int joint = 0; joint < n; ++joint)
      if (visit.local >= 0 && !is_artifact[local_children.at(visit.local, joint)])
        open.push_back(of_local(local_children.at(visit.local, joint), index, joint));
      else
        open.push_back({old_children.at(visit.old, joint),
                        local_of[old_children.at(visit.old, joint)], index, joint});
  }
  return result;
}
} // namespace

void PlantPlan::recognize(const std::vector<PlacedPart> &built)
{
  known.resize(parts.size(), nullptr);
  std::unordered_multimap<std::size_t, std::size_t> wanted;
  for (std::size_t k = 0; k < parts.size() && !built.empty(); ++k)
    if (!known[k])
      wanted.emplace(hash_plan(parts[k]), k);
  for (const PlacedPart &placed : built)
    for (auto [entry, end] = wanted.equal_range(placed.hash); entry != end; ++entry)
      if (!known[entry->second] && give_same_part(parts[entry->second], *placed.plan))
        known[entry->second] = &placed;
}

std::optional<PlantPlan> replan_locally(const Model &earlier, const Skeleton &before,
                                        const Skeleton &now)
{
  const std::optional<std::vector<bool>> changes = find_changes(before, now);
  if (!changes)
    return {};
  const std::vector<double> distance = distances_to(now, *changes, window_scales(now));
  for (const double reach : window_reaches)
  {
    const Window window(now, distance, reach);
    if (min_window_saving * window.skeleton.nodes.size() > now.nodes.size() ||
        meets_merged_branch(window, now, earlier.repairs))
      break;
    PlantPlan local;
    std::vector<Repair> repairs;
    local.parts = plan_parts(window.skeleton, earlier.options.centerline, {}, repairs);
    if (meets_merged_branch(window, now, repairs))
      break;
    if (ends_in_hiding(window, local.parts))
      continue;
    local.recognize(earlier.parts);
    const std::optional<std::vector<bool>> is_artifact = find_artifacts(local, window);
    if (!is_artifact)
      continue;

    PlantPlan result = splice(earlier.parts, std::move(local), *is_artifact);
    std::unordered_set<NodeId> outer;
    for (const Repair &repair : earlier.repairs)
      if (!window.inner.count(repair.node))
        outer.insert(repair.node);
    for (std::size_t i = 0; i < now.nodes.size() && !outer.empty(); ++i)
      if (outer.count(now.nodes[i].id))
      {
        const auto [first, last] =
            std::equal_range(earlier.repairs.begin(), earlier.repairs.end(),
                             Repair{now.nodes[i].id, Vector3::Zero(), {}}, by_node);
        result.repairs.insert(result.repairs.end(), first, last);
      }
    std::copy_if(repairs.begin(), repairs.end(), std::back_inserter(result.repairs),
                 [&](const Repair &repair) { return window.inner.count(repair.node); });
    return result;
  }
  return {};
}
} // namespace plant_diffusion::model
