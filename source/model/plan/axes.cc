#include "model/plan/axes.h"
#include "skeleton/branch_graph.h"
#include "spline/frame.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace plant_diffusion::model
{
namespace
{
/// A root that bears less than this many of its radii has nothing to mesh.
constexpr double min_plant_length = 1e-3;
/// A node within this many radii of the one before gives no usable direction, and is merged.
constexpr double merge_distance = 1e-4;
/// Where the radius jumps at a junction, it does so over this many radii, or half the next edge.
constexpr double jump_length = 0.1;
/// The stub below a root that is a junction, in radii: room for the junction, and little more.
constexpr double root_stub_length = 3;
/// Unit directions with a sum below this balance each other, and have no opposite.
constexpr double min_resultant = 1e-3;
/// Scores within this of each other are a tie, so that rounding does not decide between them.
constexpr double tie = 1e-6;

/// The skeleton with links to children, and the choice of the child that carries an axis on.
class Tree
{
public:
  Tree(const Skeleton &skeleton, const CenterlineOptions &options)
      : nodes(skeleton.nodes), first_child(nodes.size(), -1), next_sibling(nodes.size(), -1),
        depth(nodes.size(), 0), on_main_stem(nodes.size(), false),
        longest(options.strategy == Strategy::hierarchical),
        length_weight(longest              ? 3
                      : options.for_growth ? 0
                                           : 1.2)
  {
    for (int i = static_cast<int>(nodes.size()) - 1; i >= 0; --i)
      if (const int p = nodes[i].parent; p >= 0)
      {
        next_sibling[i] = first_child[p];
        first_child[p] = i;
        depth[i] += edge(i).norm();
        depth[p] = std::max(depth[p], depth[i]);
      }
    if (longest && options.main_stem_tip)
      mark_main_stem(*options.main_stem_tip, skeleton.source);
  }

  Vector3 edge(int child) const
  {
    return nodes[child].position - nodes[nodes[child].parent].position;
  }

  /// A few radii into a child's branch: the direction from the junction, and the mean radius.
  std::pair<Vector3, double> look_ahead(int child) const
  {
    const SkeletonNode &fork = nodes[nodes[child].parent];
    const double reach = 5 * fork.radius;
    const auto merit = [&](int c) { return std::pair(std::min(depth[c], reach), nodes[c].radius); };
    double length = 0, area = 0;
    for (;;)
    {
      const double step = std::min(edge(child).norm() + 1e-3 * reach, reach - length);
      area += step * nodes[child].radius;
      length += step;
      if (length >= 0.999 * reach || first_child[child] < 0)
        return {(nodes[child].position - fork.position).normalized(), area / length};
      child = first_child[child];
      for (int c = next_sibling[child]; c >= 0; c = next_sibling[c])
        child = merit(c) > merit(child) ? c : child;
    }
  }

  /// The child that is no stub, thick, straight and long. A graft narrows its branch, so the one
  /// that carries most should lead.
  int leader(int node, const Vector3 &heading) const
  {
    int best = first_child[node];
    if (best < 0 || next_sibling[best] < 0)
      return best;
    const double radius = nodes[node].radius;
    double most = -std::numeric_limits<double>::infinity(), deepest = 1e-9 * radius;
    for (int c = first_child[node]; c >= 0; c = next_sibling[c])
      deepest = std::max(deepest, depth[c]);
    for (int c = first_child[node]; c >= 0; c = next_sibling[c])
    {
      if (on_main_stem[c])
        return c;
      const auto [direction, thickness] = look_ahead(c);
      const double merit = 4 * std::min(depth[c] / (5 * radius), 1.0) +
                           3 * std::log(thickness / radius) + length_weight * depth[c] / deepest +
                           (longest ? 0 : direction.dot(heading));
      if (merit > most + 1e-6)
      {
        most = merit;
        best = c;
      }
    }
    return best;
  }

  /// The direction that keeps furthest from all children of a root.
  Vector3 free_direction(int root) const
  {
    std::vector<Vector3> taken, choices;
    Vector3 sum = Vector3::Zero();
    for (int c = first_child[root]; c >= 0; c = next_sibling[c])
      sum += taken.emplace_back(look_ahead(c).first);
    const spline::Frame frame =
        spline::make_frame(taken[0].norm() > 0 ? taken[0] : Vector3::UnitZ(), taken[1]);
    choices = {frame.binormal, -frame.binormal, -frame.normal, -frame.tangent};
    if (sum.norm() > min_resultant)
      choices.insert(choices.begin(), -sum.normalized());
    const auto nearness = [&taken](const Vector3 &choice)
    {
      double most = -1;
      for (const Vector3 &direction : taken)
        most = std::max(most, direction.dot(choice));
      return most;
    };
    return *std::min_element(choices.begin(), choices.end(),
                             [&](const Vector3 &a, const Vector3 &b)
                             { return nearness(a) < nearness(b) - tie; });
  }

  const std::vector<SkeletonNode> &nodes;
  std::vector<int> first_child, next_sibling;
  /// The longest way to a tip, from the start of the edge that ends at each node.
  std::vector<double> depth;

private:
  void mark_main_stem(NodeId tip, const std::string &source)
  {
    const auto found = std::find_if(nodes.begin(), nodes.end(),
                                    [tip](const SkeletonNode &node) { return node.id == tip; });
    if (found == nodes.end() || first_child[found - nodes.begin()] >= 0)
      throw InputError({source},
                       "the main stem is to end at node " + std::to_string(tip) +
                           ", which is not a tip of the skeleton",
                       "Give the id of a tip, or none to take the longest path.");
    for (int i = static_cast<int>(found - nodes.begin()); i >= 0; i = nodes[i].parent)
      on_main_stem[i] = true;
  }

  std::vector<bool> on_main_stem;
  bool longest;
  /// 0 for growth: the choice then rests on a few radii around the node, and seldom changes.
  double length_weight;
};

/// An axis that is still to be followed, from the edge that ends at `node` or from a root.
struct Start
{
  int node, parent;
  double parent_s;
};
} // namespace

std::vector<Axis> make_axes(const Skeleton &skeleton, const CenterlineOptions &options,
                            std::vector<Repair> &repairs)
{
  const Tree tree(skeleton, options);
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
    if (start.parent < 0 && tree.next_sibling[tree.first_child[start.node]] >= 0)
    {
      // A junction has no section of its own to serve as the root.
      const double length = root_stub_length * origin.radius;
      polyline.append(origin.position + length * tree.free_direction(start.node), origin.radius,
                      origin.id);
      repairs.push_back({origin.id, origin.position, "root_stub_added", length});
    }
    polyline.append(origin.position, start_radius[start.node], origin.id);

    const std::size_t first_lateral = starts.size();
    for (int i = start.node; i >= 0;)
    {
      const SkeletonNode &node = nodes[i];
      const spline::PolylinePoint last = polyline.points.back();
      const Vector3 step = node.position - last.position;
      if (step.norm() > merge_distance * node.radius)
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

      const int first = tree.first_child[i];
      const bool forks = first >= 0 && tree.next_sibling[first] >= 0 && polyline.points.size() > 1;
      const int leader = tree.leader(
          i, forks ? polyline.direction(polyline.length(), 3 * node.radius) : Vector3::Zero());
      for (int c = first; c >= 0; c = tree.next_sibling[c])
        if (c != leader)
          starts.push_back({c, static_cast<int>(axes.size()), polyline.length()});
      i = leader;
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
} // namespace plant_diffusion::model
