#pragma once

#include "formats/draft/edge_graph.h"

namespace plant_diffusion::formats
{
/// Each lists indices of nodes.
using Paths = std::vector<std::vector<int>>;

/// Makes whole paths again of cells that each start where another ends, in whichever order they
/// are listed.
Paths chain_cells(const SkeletonDraft &draft, const Paths &cells);

/// Whether most paths share an end with another, and run with it for some radii from there.
bool paths_overlap(const SkeletonDraft &draft, const Paths &paths);

/// The edges of paths that each repeat the stretch which they share with others, not always with
/// the same points. A path's start and end are left out as far as they run along earlier paths.
/// The draft loses the nodes that are left out.
std::vector<Edge> merge_paths(SkeletonDraft &draft, const Paths &paths);
} // namespace plant_diffusion::formats
