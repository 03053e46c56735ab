#pragma once

#include "skeleton/branch_graph.h"
#include <plant_diffusion/model/mesh_options.h>

namespace plant_diffusion
{
/// The branches of a mesh with these options, whose orders follow the axes of its geometry.
BranchGraph branches_of_mesh(const Skeleton &skeleton, const MeshOptions &options);
} // namespace plant_diffusion
