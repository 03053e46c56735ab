#pragma once

#include "skeleton/branch_graph.h"
#include <plant_diffusion/model/mesh_options.h>

namespace plant_diffusion
{
/// Along twins one branch may first be part of an axis and then leave it. It has the order with
/// which it ends.
struct MeshBranches : BranchGraph
{
  /// The order of the edge that ends at each node.
  std::vector<int> order_of_node;
};

/// The branches of a mesh with these options, whose orders follow the axes of its geometry.
MeshBranches branches_of_mesh(const Skeleton &skeleton, const MeshOptions &options);
} // namespace plant_diffusion
