#pragma once

#include "support/plants.h"

namespace plant_diffusion::synthetic
{
/// A `stem` whose laterals end 10 of their radii beyond its wall, since the long thin ones of a
/// `stem` would have most of the cells.
inline Skeleton crown(const std::vector<Lateral> &laterals, double length = 30)
{
  Skeleton result = stem(laterals, length);
  for (SkeletonNode &node : result.nodes)
    if (node.radius < 1)
    {
      const Vector3 &foot = result.nodes[node.parent].position;
      const Vector3 heading = (node.position - foot).normalized();
      node.position = foot + (1 / heading.head<2>().norm() + 10 * node.radius) * heading;
    }
  return result;
}
} // namespace plant_diffusion::synthetic
