#pragma once

#include "fidelity/fidelity.h"
#include "fidelity/mesh_outline.h"
#include "fidelity/skeleton_outline.h"
#include "skeleton/branch_graph.h"

namespace plant_diffusion::fidelity
{
/// Along the centers of the sections. A grafted lateral counts from its host's wall.
Size size_of(const MeshOutline &made);

/// What a true mesh would have. Each axis counts from where it comes out of the axes before it, so
/// twins count once and a companion adds only the volume that stands out. A zigzag within the
/// tube's own radius adds nothing.
Size size_of(const SkeletonOutline &given, const BranchGraph &graph);
} // namespace plant_diffusion::fidelity
