#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

namespace plant_diffusion::cloud
{
/// A user's skeleton with its edges cut into segments, on which radii are measured. It has no edges
/// of zero length, and its radii start at 0.
struct Stations
{
  Skeleton skeleton;
  /// The station at each of the user's nodes. Those inside its edge come just before it.
  std::vector<int> of_node;
  /// Of each node's edge; 0 at a root and where the edge has no length.
  std::vector<int> n_segments;
};

/// Cuts the edge that ends at each node into that many equal segments.
Stations cut_edges(const Skeleton &skeleton, const std::vector<int> &n_segments);

/// Gives a skeleton the radii of its stations. Stations become nodes, each with a repair, where an
/// edge's cone would miss their radii.
std::vector<Repair> adopt_radii(Skeleton &skeleton, const Stations &stations);
} // namespace plant_diffusion::cloud
