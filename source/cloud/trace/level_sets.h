#pragma once

#include "cloud/trace/neighbor_graph.h"

namespace plant_diffusion::cloud
{
/// Cuts the points into levels of the distance along shortest paths, and gives a node to each
/// cluster, or connected set, of a level, at its centroid and with a rough radius.
Skeleton level_set_tree(const Links &links, const std::vector<Vector3> &points, const Paths &paths,
                        double width);
} // namespace plant_diffusion::cloud
