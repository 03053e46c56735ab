#pragma once

#include "fem/domain/domain.h"
#include "fem/vector.h"
#include "output/vtu.h"

#include <deal.II/base/quadrature.h>
#include <deal.II/dofs/dof_handler.h>

#include <vector>

namespace plant_diffusion::fem
{
/// This rank's cells for a VTU file, with a point for each node of an `FE_Q`. A curved cell of
/// degree p becomes p^3 linear hexahedra between its nodes, which every reader can show.
///
/// `dealii::DataOut` would round the points to Float32, which collapses a plant at map coordinates,
/// and repeat each of them for every cell.
class NodalGrid
{
public:
  NodalGrid(const Domain &domain, const dealii::DoFHandler<3> &dof_handler);

  /// Of a vector with ghosts, for `VtuGrid::point_data`.
  std::vector<double> at_points(const Vector &field) const;

  /// The centres of a cell's hexahedra. Values there, for each owned cell in turn, make up an array
  /// of `VtuGrid::cell_data`.
  const dealii::Quadrature<3> &centres() const { return unit_centres; }

  /// Has the cell data "branch" and "material".
  VtuGrid piece;

private:
  std::vector<dealii::types::global_dof_index> node_of_point;
  dealii::Quadrature<3> unit_centres;
};
} // namespace plant_diffusion::fem
