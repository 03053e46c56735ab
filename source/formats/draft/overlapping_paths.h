#pragma once

#include "formats/draft/edge_graph.h"

namespace plant_diffusion::formats
{
/// The edges of paths that each repeat the stretch which they share with others, not always with
/// the same points. A path's start and end are left out as far as they run along earlier paths.
/// `paths` lists indices of nodes, and the draft loses the nodes that are left out.
std::vector<Edge> merge_paths(SkeletonDraft &draft, const std::vector<std::vector<int>> &paths);
} // namespace plant_diffusion::formats
