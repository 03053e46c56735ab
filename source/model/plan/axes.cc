#include "model/plan/axes.h"
#include "model/plan/twins.h"
#include "skeleton/axis_points.h"
#include "skeleton/branch_graph.h"

#include <algorithm>
#include <map>

namespace plant_diffusion::model
{
namespace
{
/// A root that bears less than this many of its radii has nothing to mesh.
constexpr double min_plant_length = 1e-3;
/// Where the radius jumps at a junction, it does so over this many radii, or half the next edge.
constexpr double jump_length = 0.1;

/// An axis that is still to be followed, from the edge that ends at `node` or from a root.
struct Start
{
  int node, parent;
  double parent_s;
};

/// `twins` has the ids of the nodes that were merged into each node, after its index.
std::vector<Axis> follow_axes(const Skeleton &skeleton, const AxisRule &rule,
                              const std::multimap<int, NodeId> &twins, std::vector<Repair> &repairs)
{
  const SkeletonTree tree(skeleton);
  const std::vector<int> axis_child = axis_children(tree, rule);
  const auto &nodes = skeleton.nodes;
  const std::vector<double> start_radius = start_radii(skeleton);
  std::vector<Start> starts;
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
    if (nodes[i].parent < 0 && tree.depth[i] > min_plant_length * nodes[i].radius)
      starts.push_back({i, -1, 0});
    else if (nodes[i].parent < 0)
      repairs.push_back({nodes[i].id, nodes[i].position, "lone_node_dropped", tree.depth[i]});

  std::vector<Axis> axes;
  for (std::size_t k = 0; k < starts.size(); ++k)
  {
    const Start start = starts[k];
    Axis axis;
    axis.parent = start.parent;
    axis.parent_s = start.parent_s;
    spline::Polyline &polyline = axis.polyline;
    const SkeletonNode &origin = nodes[start.parent < 0 ? start.node : nodes[start.node].parent];
    if (start.parent < 0 && tree.is_junction(start.node))
    {
      // A junction has no section of its own to serve as the root.
      polyline.append(root_stub_start(tree, start.node), origin.radius, origin.id);
      repairs.push_back(
          {origin.id, origin.position, "root_stub_added", root_stub_length * origin.radius});
    }
    polyline.append(origin.position, start_radius[start.node], origin.id);

    const std::size_t first_lateral = starts.size();
    for (int i = start.node; i >= 0;)
    {
      const SkeletonNode &node = nodes[i];
      const spline::PolylinePoint last = polyline.points.back();
      const Vector3 step = node.position - last.position;
      if (!merges_with(node, last.position))
      {
        if (polyline.points.size() == 1)
          polyline.points[0].radius = start_radius[i];
        else if (start_radius[i] != last.radius)
          polyline.append(last.position +
                              std::min(0.5, jump_length * last.radius / step.norm()) * step,
                          start_radius[i], node.id);
        polyline.append(node.position, node.radius, node.id);
      }
      else if (node.parent >= 0)
        repairs.push_back({node.id, node.position, "merged_nodes", step.norm()});
      for (auto [twin, end] = twins.equal_range(i); twin != end; ++twin)
        axis.merged_nodes.push_back({twin->second, polyline.length()});

      for (int c = tree.first_child[i]; c >= 0; c = tree.next_sibling[c])
        if (c != axis_child[i])
          starts.push_back({c, static_cast<int>(axes.size()), polyline.length()});
      i = axis_child[i];
    }

    if (polyline.points.size() < 2)
    {
      // Nothing but repeated points: its laterals start where it would have.
      for (std::size_t c = first_lateral; c < starts.size(); ++c)
        starts[c] = {starts[c].node, start.parent, start.parent_s};
      continue;
    }
    if (start.parent >= 0)
      axes[start.parent].children.push_back(static_cast<int>(axes.size()));
    axes.push_back(std::move(axis));
  }
  for (Axis &axis : axes)
    std::stable_sort(axis.children.begin(), axis.children.end(),
                     [&axes](int a, int b) { return axes[a].parent_s < axes[b].parent_s; });
  return axes;
}
} // namespace

spline::Polyline with_points_at(const spline::Polyline &polyline, const std::vector<double> &wanted,
                                double min_spacing)
{
  std::vector<spline::PolylinePoint> points;
  auto s = wanted.begin();
  for (const spline::PolylinePoint &point : polyline.points)
  {
    for (; s != wanted.end() && *s < point.s; ++s)
      if (const spline::PolylinePoint added = polyline.at(*s);
          !points.empty() &&
          std::min(*s - points.back().s, point.s - *s) > min_spacing * added.radius)
        points.push_back(added);
    points.push_back(point);
  }
  return {std::move(points)};
}

AxisRule axis_rule(const CenterlineOptions &options)
{
  if (options.strategy == Strategy::hierarchical)
    return {AxisRule::Emphasis::length, options.main_stem_tip};
  return {options.for_growth ? AxisRule::Emphasis::local : AxisRule::Emphasis::balanced, {}};
}

std::vector<Axis> make_axes(const Skeleton &skeleton, const CenterlineOptions &options,
                            std::vector<Repair> &repairs)
{
  AxisRule rule = axis_rule(options);
  const std::optional<SingleSkeleton> single = merge_twins(skeleton, repairs);
  if (!single)
    return follow_axes(skeleton, rule, {}, repairs);
  std::multimap<int, NodeId> twins;
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
  {
    const NodeId id = skeleton.nodes[i].id, kept = single->skeleton.nodes[single->index[i]].id;
    if (id != kept)
      twins.emplace(single->index[i], id);
    if (rule.main_tip == id)
      rule.main_tip = kept;
  }
  return follow_axes(single->skeleton, rule, twins, repairs);
}
} // namespace plant_diffusion::model
