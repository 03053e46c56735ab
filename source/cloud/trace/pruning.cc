#include "cloud/trace/pruning.h"

#include "cloud/geometry/axes.h"

namespace plant_diffusion::cloud
{
namespace
{
using AxisNodes = std::vector<int>;

/// Within this many radii of a stem's end the level sets are no whole rings, and their centroids
/// lie off the axis. Trimming more would leave the fits too far to extend the end again.
constexpr double end_length = 2.5;

/// Hairs and noise reach further out on a thicker stem. So a lateral must stand out by between
/// these many of its host's radii, and within them by this many least lengths. Less keeps false
/// twigs on rough bark; more loses short true ones.
constexpr double min_roughness = 0.75, max_roughness = 1.5, roughness_in_lengths = 2;

/// A node less than this share of its radius above its host has a ring that is partly the host's.
constexpr double min_clearance = 0.5;

/// A lateral's direction is taken over this many edges: more than one for the noise, and few since
/// it bends.
constexpr std::size_t n_direction_edges = 3;

/// A junction costs its distance times this, less its advance in the direction that the lateral
/// points back. At 1 every node in that direction would be free; more prefers the nearer.
constexpr double distance_weight = 1.25;

/// The junction is sought down the host until it is further away than the first candidate by this
/// many times that distance, or by this many of the host's radii if that is less. It lets a steep
/// lateral reach the axis, and keeps one that runs beside its host from sliding to the root.
constexpr double search_in_distances = 2, search_in_radii = 5;

/// Nodes are kept this many radii apart, since closer ones have rings too thin to place them. The
/// tip is always kept, so the edge before it may be somewhat shorter.
constexpr double node_spacing = 1, tip_spacing = 0.7;

/// Drops the nodes after the first that lies near the end. Half of the axis, and three nodes, stay.
void trim_end(AxisNodes &axis, const std::vector<SkeletonNode> &nodes)
{
  const Vector3 &end = nodes[axis.back()].position;
  for (std::size_t k = std::max<std::size_t>(2, axis.size() / 2); k + 1 < axis.size(); ++k)
    if ((nodes[axis[k]].position - end).norm() < end_length * nodes[axis[k]].radius)
    {
      axis.resize(k + 1);
      return;
    }
}

/// Copies a tree axis by axis, and measures each lateral against those that it has kept.
class Pruner
{
public:
  Pruner(const Skeleton &tree, const Axes &axes)
      : nodes(tree.nodes), cones(cones_without_first_edges(tree, axes)), boxes(boxes_of(cones)),
        copy_of(nodes.size(), -1)
  {
  }

  /// Drops the nodes at the start of a lateral that lie inside what has been kept, and all of them
  /// if it does not stand out.
  void drop_hidden_nodes(AxisNodes &axis, double min_length) const
  {
    std::size_t first = 0;
    for (std::size_t k = 0; k < axis.size(); ++k)
    {
      const Nearest host = nearest_kept(nodes[axis[k]].position);
      const double radius = cones[host.object].end_radius;
      const double roughness =
          std::max(min_roughness * radius,
                   std::min(max_roughness * radius, roughness_in_lengths * min_length));
      if (host.distance < min_clearance * nodes[axis[k]].radius)
        first = k + 1;
      else if (host.distance > std::max(min_length, roughness))
      {
        axis.erase(axis.begin(), axis.begin() + first);
        return;
      }
    }
    axis.clear();
  }

  /// The node of the result that a lateral points back to, preferring a near one.
  int find_junction(const AxisNodes &axis) const
  {
    const SkeletonNode &first = nodes[axis[0]];
    const Vector3 &further = nodes[axis[std::min(n_direction_edges, axis.size() - 1)]].position;
    const Vector3 back = (first.position - further).normalized();

    // Stay with the axis that the level sets led from, even if another passes closer.
    int ancestor = first.parent;
    while (copy_of[ancestor] < 0 && nodes[ancestor].parent >= 0 &&
           nearest_kept(nodes[ancestor].position).distance > nodes[ancestor].radius)
      ancestor = nodes[ancestor].parent;
    int start =
        copy_of[copy_of[ancestor] >= 0 ? ancestor : nearest_kept(nodes[ancestor].position).object];
    if (next_copy[start] >= 0)
      start = next_copy[start];

    const auto cost = [&](int junction)
    {
      const Vector3 reach = result.nodes[junction].position - first.position;
      return distance_weight * reach.norm() - reach.dot(back);
    };
    const double distance = (result.nodes[start].position - first.position).norm();
    const double farthest = distance + std::min(search_in_distances * distance,
                                                search_in_radii * result.nodes[start].radius);
    int best = start;
    for (int i = start; i >= 0 && (result.nodes[i].position - first.position).norm() <= farthest;
         i = result.nodes[i].parent)
      if (cost(i) < cost(best))
        best = i;
    return best;
  }

  /// Adds an axis to the result, at a node of it or, for -1, as a root.
  void keep(const AxisNodes &axis, int junction)
  {
    int last = junction;
    for (const int i : axis)
    {
      const SkeletonNode &node = nodes[i];
      const auto is_apart = [&](const Vector3 &other, double n_radii)
      { return (node.position - other).norm() > n_radii * node.radius; };
      if (i == axis.front() || i == axis.back() ||
          (is_apart(result.nodes[last].position, node_spacing) &&
           is_apart(nodes[axis.back()].position, tip_spacing)))
      {
        const int copy = append_node(result, last, node.position, node.radius);
        next_copy.push_back(-1);
        if (last != junction)
          next_copy[last] = copy;
        last = copy;
      }
      copy_of[i] = last;
    }
  }

  Skeleton result;

private:
  /// A lateral's first edge is about to be replaced, so only its end counts.
  static std::vector<Cone> cones_without_first_edges(const Skeleton &tree, const Axes &axes)
  {
    std::vector<Cone> cones = cones_of(tree, axes);
    for (const AxisNodes &axis : axes.chains)
      cones[axis[0]].start = cones[axis[0]].end;
    return cones;
  }

  Nearest nearest_kept(const Vector3 &point) const
  {
    return boxes.nearest(point,
                         [&](int i) { return copy_of[i] < 0 ? infinity : cones[i].height(point); });
  }

  const std::vector<SkeletonNode> &nodes;
  std::vector<Cone> cones;
  BoxTree boxes;
  /// The node of the result that stands for each kept node, and the next on its axis; else -1.
  std::vector<int> copy_of, next_copy;
};
} // namespace

Skeleton prune(const Skeleton &tree, double min_length, Ends ends)
{
  const Axes axes = find_axes(tree);
  Pruner pruner(tree, axes);
  for (AxisNodes axis : axes.chains)
  {
    const bool is_lateral = tree.nodes[axis[0]].parent >= 0;
    if (is_lateral)
      pruner.drop_hidden_nodes(axis, min_length);
    if (axis.empty())
      continue;
    if (ends == Ends::trim)
      trim_end(axis, tree.nodes);
    if (ends == Ends::trim && !is_lateral)
    {
      std::reverse(axis.begin(), axis.end());
      trim_end(axis, tree.nodes);
      std::reverse(axis.begin(), axis.end());
    }
    pruner.keep(axis, is_lateral ? pruner.find_junction(axis) : -1);
  }
  return std::move(pruner.result);
}
} // namespace plant_diffusion::cloud
