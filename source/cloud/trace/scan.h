#pragma once

#include "cloud/trace/neighbor_graph.h"
#include "cloud/trace/thinning.h"

namespace plant_diffusion::cloud
{
/// A thinned cloud and its neighbour graph.
struct Scan
{
  ThinCloud thinned;
  /// The distance to the fourth neighbour: the measure of everything that follows.
  double spacing;
  Links links;
};

std::vector<Vector3> points_at(const std::vector<Vector3> &points, const std::vector<int> &indices);

/// Measures the spacing, and links the neighbours within a few spacings.
Scan link_scan(ThinCloud thinned);

/// The finest resolution at which the points are not too many and hang together. Separate scan
/// lines and dense clumps do not.
Scan link_at_default_resolution(const std::vector<Vector3> &cloud);
} // namespace plant_diffusion::cloud
