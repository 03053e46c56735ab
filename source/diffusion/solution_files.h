#pragma once

#include "diffusion/measurements.h"
#include "output/vtu.h"
#include "skeleton/branch_graph.h"

#include <filesystem>
#include <string>

namespace plant_diffusion
{
/// This rank's cells with the concentration, and the flux at their centres. A cell of degree 2
/// becomes eight, so that the file has all its nodes and only linear hexahedra.
VtuGrid solution_grid(const Space &space, const Physics &physics, const Field &field);

/// The text of branches.csv. `at_nodes` is the concentration at each node of the skeleton.
std::string branch_table(const Skeleton &skeleton, const BranchGraph &graph,
                         const BranchIntegrals &integrals, const BranchFlows &flows,
                         const Values &at_nodes);

/// The text of nodes.csv.
std::string node_table(const Skeleton &skeleton, const BranchGraph &graph, const Values &at_nodes);

/// Earlier results stay whole unless every rank has written its part, and solution.pvtu comes
/// last. Only the first rank's tables are used. Throws `DiffusionError`. Collective.
void write_solution(const std::filesystem::path &folder, const VtuGrid &grid,
                    const std::string &branches, const std::string &nodes, MPI_Comm communicator);
} // namespace plant_diffusion
