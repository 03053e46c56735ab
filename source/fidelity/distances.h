#pragma once

#include "fidelity/fidelity.h"
#include "fidelity/mesh_outline.h"
#include "fidelity/skeleton_outline.h"
#include "skeleton/branch_graph.h"

#include <array>

namespace plant_diffusion::fidelity
{
/// No more than `max_share` of a surface should be beyond this distance, in local radii.
struct DistanceLevel
{
  double distance, max_share;
};

/// Bounds on the median and on the 95th and 99th percentiles. Each share is a fifth lower than
/// that, for the error of sampling.
inline constexpr std::array<DistanceLevel, 3> distance_levels{
    {{0.15, 0.4}, {0.6, 0.04}, {1, 0.008}}};

/// How far one surface lies outside another, in local radii.
struct Distances
{
  /// For each of `distance_levels`: the mean of the shares by length and by area, so that neither
  /// the twigs nor the trunk decide alone.
  std::array<double, distance_levels.size()> share_beyond{};
  /// On each branch of the skeleton, or tube of the mesh.
  std::vector<Extreme> largest;
};

/// From the skeleton's surface to the mesh. What lies inside another of its cones is no surface.
Distances measure_gaps(const SkeletonOutline &given, const BranchGraph &graph,
                       const MeshOutline &made);

/// From the mesh's outer vertices to the skeleton's surface.
Distances measure_bulges(const MeshOutline &made, const SkeletonOutline &given);
} // namespace plant_diffusion::fidelity
