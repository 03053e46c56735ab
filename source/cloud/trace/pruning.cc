#include "cloud/trace/pruning.h"

#include "cloud/geometry/axes.h"

namespace plant_diffusion::cloud
{
namespace
{
using Chain = std::vector<int>;

/// Drops the last nodes as far back as they lie within their own reach of the end.
void trim_end(Chain &chain, const std::vector<SkeletonNode> &nodes)
{
  const Vector3 &end = nodes[chain.back()].position;
  for (std::size_t k = std::max<std::size_t>(2, chain.size() / 2); k + 1 < chain.size(); ++k)
    if ((nodes[chain[k]].position - end).norm() < 2.5 * nodes[chain[k]].radius)
      return chain.resize(k + 1);
}

class Pruner
{
public:
  Pruner(const Skeleton &tree, const Axes &axes)
      : nodes(tree.nodes), cones(tubes_without_joints(tree, axes)), boxes(boxes_of(cones)),
        copy_of(nodes.size(), -1)
  {
  }

  /// Drops the nodes at the start of a lateral that lie inside what has been kept, and all of them
  /// if it does not stand out.
  void drop_buried(Chain &chain, double min_length) const
  {
    std::size_t first = 0;
    for (std::size_t k = 0; k < chain.size(); ++k)
    {
      const Nearest host = nearest_kept(nodes[chain[k]].position);
      const double radius = cones[host.object].end_radius;
      // Hairs and noise reach further out on a thicker stem.
      const double fuzz = std::max(0.75 * radius, std::min(1.5 * radius, 2 * min_length));
      if (host.distance < 0.5 * nodes[chain[k]].radius)
        first = k + 1;
      else if (host.distance > std::max(min_length, fuzz))
        return void(chain.erase(chain.begin(), chain.begin() + first));
    }
    chain.clear();
  }

  /// The node of the result that a lateral points back to, preferring a near one.
  int find_joint(const Chain &chain) const
  {
    const SkeletonNode &first = nodes[chain[0]];
    const Vector3 &further = nodes[chain[std::min<std::size_t>(3, chain.size() - 1)]].position;
    const Vector3 back = (first.position - further).normalized();

    // Stay with the branch that the level sets led from, even if another passes closer.
    int lead = first.parent;
    while (copy_of[lead] < 0 && nodes[lead].parent >= 0 &&
           nearest_kept(nodes[lead].position).distance > nodes[lead].radius)
      lead = nodes[lead].parent;
    int start = copy_of[copy_of[lead] >= 0 ? lead : nearest_kept(nodes[lead].position).object];
    if (next_copy[start] >= 0)
      start = next_copy[start];

    const auto cost = [&](int joint)
    {
      const Vector3 reach = result.nodes[joint].position - first.position;
      return 1.25 * reach.norm() - reach.dot(back);
    };
    const double distance = (result.nodes[start].position - first.position).norm();
    const double farthest = distance + std::min(2 * distance, 5 * result.nodes[start].radius);
    int best = start;
    for (int i = start; i >= 0 && (result.nodes[i].position - first.position).norm() <= farthest;
         i = result.nodes[i].parent)
      if (cost(i) < cost(best))
        best = i;
    return best;
  }

  void keep(const Chain &chain, int joint)
  {
    int last = joint;
    for (const int i : chain)
    {
      const SkeletonNode &node = nodes[i];
      const auto is_apart = [&](const Vector3 &other, double n_radii)
      { return (node.position - other).norm() > n_radii * node.radius; };
      if (i == chain.front() || i == chain.back() ||
          (is_apart(result.nodes[last].position, 1) && is_apart(nodes[chain.back()].position, 0.7)))
      {
        const int copy = append_node(result, last, node.position, node.radius);
        next_copy.push_back(-1);
        if (last != joint)
          next_copy[last] = copy;
        last = copy;
      }
      copy_of[i] = last;
    }
  }

  Skeleton result;

private:
  /// A lateral's first edge is about to be replaced, so only its end counts.
  static std::vector<Cone> tubes_without_joints(const Skeleton &tree, const Axes &axes)
  {
    std::vector<Cone> tubes = cones_of(tree, axes);
    for (const Chain &chain : axes.chains)
      tubes[chain[0]].start = tubes[chain[0]].end;
    return tubes;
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
  for (Chain chain : axes.chains)
  {
    const bool is_lateral = tree.nodes[chain[0]].parent >= 0;
    if (is_lateral)
      pruner.drop_buried(chain, min_length);
    if (chain.empty())
      continue;
    if (ends == Ends::trim)
      trim_end(chain, tree.nodes);
    if (ends == Ends::trim && !is_lateral)
    {
      std::reverse(chain.begin(), chain.end());
      trim_end(chain, tree.nodes);
      std::reverse(chain.begin(), chain.end());
    }
    pruner.keep(chain, is_lateral ? pruner.find_joint(chain) : -1);
  }
  return std::move(pruner.result);
}
} // namespace plant_diffusion::cloud
