#include "skeleton/tree.h"

#include <algorithm>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// Each edge counts for this share of the outlook beyond its length, so that repeated points have
/// a mean radius too, and the walk over them ends.
constexpr double edge_allowance = 1e-3;

double edge_length(const Skeleton &skeleton, int child)
{
  const SkeletonNode &node = skeleton.nodes[child];
  return (node.position - skeleton.nodes[node.parent].position).norm();
}
} // namespace

SkeletonTree::SkeletonTree(const Skeleton &skeleton)
    : skeleton(skeleton), first_child(skeleton.nodes.size(), -1), next_sibling(first_child),
      depth(skeleton.nodes.size(), 0)
{
  for (int i = static_cast<int>(depth.size()) - 1; i >= 0; --i)
    if (const int p = skeleton.nodes[i].parent; p >= 0)
    {
      next_sibling[i] = first_child[p];
      first_child[p] = i;
      depth[i] += edge_length(skeleton, i);
      depth[p] = std::max(depth[p], depth[i]);
    }
}

SkeletonTree::Outlook SkeletonTree::look_ahead(int child) const
{
  const auto &nodes = skeleton.nodes;
  const SkeletonNode &junction = nodes[nodes[child].parent];
  const double reach = outlook_length * junction.radius;
  const auto merit = [&](int c) { return std::pair(std::min(depth[c], reach), nodes[c].radius); };
  double length = 0, area = 0, n_own_radii = 0;
  int aim = child;
  for (;;)
  {
    const double step =
        std::min(edge_length(skeleton, child) + edge_allowance * reach, reach - length);
    area += step * nodes[child].radius;
    length += step;
    if (n_own_radii < outlook_length)
      aim = child;
    n_own_radii += nodes[child].radius > 0 ? step / nodes[child].radius : 0;
    if (length >= (1 - edge_allowance) * reach || first_child[child] < 0)
      return {(nodes[aim].position - junction.position).normalized(), area / length};
    child = first_child[child];
    for (int c = next_sibling[child]; c >= 0; c = next_sibling[c])
      if (merit(c) > merit(child))
        child = c;
  }
}
} // namespace plant_diffusion
