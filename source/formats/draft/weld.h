#pragma once

#include "formats/draft/edge_graph.h"

namespace plant_diffusion::formats
{
/// Connects lines that the file stores apart: merges nodes at the same place, and joins the ends
/// that lie on an edge of another connected component. Changes the indices of the nodes.
void weld(SkeletonDraft &draft, std::vector<Edge> &edges);
} // namespace plant_diffusion::formats
