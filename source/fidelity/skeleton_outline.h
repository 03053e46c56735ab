#pragma once

#include "cloud/geometry/cone.h"
#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion::fidelity
{
/// The solid that a skeleton stands for, as short cones.
class SkeletonOutline
{
public:
  /// The skeleton must outlive it. The cones are a few radii long, or longer where that would give
  /// more than `n_wanted` beyond one for each edge.
  SkeletonOutline(const Skeleton &skeleton, std::size_t n_wanted);

  /// The cone over which a point has the least height in that cone's radii, and that height. It is
  /// -1 on an axis.
  cloud::Nearest nearest(const Vector3 &point) const;

  const Skeleton &skeleton;
  /// The edge that ends at each node; at a root it has no length.
  const std::vector<cloud::Cone> edges;
  /// For each cone, the node that ends its edge.
  const std::vector<int> node_of_cone;
  /// Edge by edge, without those that have no length.
  const std::vector<cloud::Cone> cones;
  const cloud::BoxTree tree;
};
} // namespace plant_diffusion::fidelity
