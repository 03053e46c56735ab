#pragma once

#include "cloud/neighbor_graph.h"
#include "cloud/thinning.h"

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

Scan link_scan(ThinCloud thinned);

/// The finest resolution at which the points are not too many and hang together. Separate scan
/// lines and dense clumps do not.
Scan link_at_default_resolution(const std::vector<Vector3> &cloud);

/// The foot of the plant, lowest point first, each point with its height. It reaches about as high
/// as it is wide, so that level sets start across the whole stem even if that is cut aslant.
std::vector<Nearest> find_base(const Scan &scan, const std::vector<int> &plant, const Vector3 &up);

/// The spanning tree of points on curves runs nearly straight, and neighbours in space are mostly
/// neighbours in it. That of a surface zigzags, or runs along scan lines side by side.
bool lies_on_curves(const Scan &scan, const Paths &tree);
} // namespace plant_diffusion::cloud
