#pragma once

#include "diffusion/field.h"
#include <plant_diffusion/mesh/plant_mesh.h>

namespace plant_diffusion
{
// These measure a solved field. All are collective.

/// What crosses the boundary of each branch, on all ranks.
struct BranchFlows
{
  /// Into the plant.
  Values root;
  /// Out of the plant.
  Values leaves, wall;
};

/// Where a value is prescribed, the flow is the residual of the discrete equations, so it balances
/// the others as closely as those were solved.
BranchFlows measure_flows(const Space &space, const Physics &physics, const Field &field,
                          std::size_t n_branches);

/// The mean over the cross-section at each station, or NaN where there is none; on all ranks.
Values measure_stations(const Space &space, const Field &field,
                        const std::vector<Station> &stations);

/// The values at the vertices of this rank's `PlantMesh::share`. `shares_piece` says that all
/// ranks have the whole mesh as their piece, as with p4est.
Values measure_vertices(const Space &space, const Field &field, CellRange share, bool shares_piece);

/// Flags about `fraction` of all cells: those with the largest error in the energy norm, as the
/// jumps of the gradient at their corners estimate it (after Zienkiewicz and Zhu 1987).
std::vector<bool> flag_largest_errors(const Space &space, const Physics &physics,
                                      const Field &field, double fraction);
} // namespace plant_diffusion
