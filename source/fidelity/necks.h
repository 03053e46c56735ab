#pragma once

#include "fidelity/fidelity.h"
#include "fidelity/mesh_outline.h"
#include "fidelity/skeleton_outline.h"

namespace plant_diffusion::fidelity
{
/// For the arms of the skeleton's junctions: the least section on the mesh's way from the arm to
/// its parent, over the least that the skeleton has on that way. The node is the arm's first. Of
/// several arms that have their least section in one place, only the worst is listed.
std::vector<Extreme> measure_necks(const SkeletonOutline &given, const MeshOutline &made);
} // namespace plant_diffusion::fidelity
