#include "skeleton/plant_size.h"

#include "skeleton/branch_graph.h"
#include "skeleton/tree.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
PlantSize measure_plant(const Skeleton &skeleton, const Vector3 &up)
{
  const SkeletonTree tree(skeleton);
  const std::vector<double> start_radius = start_radii(skeleton);
  PlantSize size;
  double lowest = HUGE_VAL, highest = -HUGE_VAL;
  for (std::size_t k = 0; k < skeleton.nodes.size(); ++k)
  {
    const SkeletonNode &node = skeleton.nodes[k];
    if (node.parent < 0)
      continue;
    // A node without an edge is no part of the plant.
    for (const Vector3 &end : {node.position, skeleton.nodes[node.parent].position})
    {
      lowest = std::min(lowest, end.dot(up));
      highest = std::max(highest, end.dot(up));
    }
    const double length = (node.position - skeleton.nodes[node.parent].position).norm();
    const double r0 = start_radius[k], r1 = node.radius;
    size.length += length;
    size.volume += pi / 3 * length * (r0 * r0 + r0 * r1 + r1 * r1);
    // Without the slant, since the steps of a measured radius are noise and no bark.
    size.surface += pi * length * (r0 + r1);
    if (tree.first_child[k] < 0)
      ++size.n_tips;
  }
  size.height = std::max(highest - lowest, 0.0);
  return size;
}
} // namespace plant_diffusion
