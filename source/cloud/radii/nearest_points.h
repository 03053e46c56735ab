#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

namespace plant_diffusion::cloud
{
/// The paper's estimate: sets each radius to the mean distance from the node to its `k` nearest
/// outer-surface points, those whose own `k` neighbours lie to one side.
void set_radii_by_nearest_points(Skeleton &skeleton, const std::vector<Vector3> &cloud, int k);
} // namespace plant_diffusion::cloud
