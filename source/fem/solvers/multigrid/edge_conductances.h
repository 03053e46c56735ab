#pragma once

#include "fem/solvers/rows.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>

#include <boost/container/small_vector.hpp>

#include <vector>

namespace plant_diffusion::fem
{
/// How well the edges between neighbouring nodes conduct, which tells the multigrid the stiff
/// direction of a flat or long cell. It is assembled beside the matrix, from this rank's cells.
class EdgeConductances
{
public:
  /// The element is an `FE_Q`. Both arguments must last through the calls of `add`.
  void reinit(const dealii::DoFHandler<3> &dof_handler,
              const dealii::AffineConstraints<double> &constraints);

  /// `conduction` is the part of a cell's matrix that comes from gradients.
  void add(const dealii::FullMatrix<double> &conduction,
           const std::vector<dealii::types::global_dof_index> &indices);

  /// The Laplacian of the graph of edges among this rank's nodes. What a node conducts to other
  /// ranks' nodes is the sum of its row. This object is then empty.
  Rows take_rows();

private:
  /// Between two nodes of the reference cell.
  struct CellEdge
  {
    unsigned int a, b, direction;
    /// Its conductance over that between the cell's opposite faces.
    double share;
  };

  struct Neighbour
  {
    dealii::types::global_dof_index index;
    double conductance;
  };

  void connect_masters(dealii::types::global_dof_index a, dealii::types::global_dof_index b,
                       double conductance);
  void connect(dealii::types::global_dof_index a, dealii::types::global_dof_index b,
               double conductance);

  const dealii::AffineConstraints<double> *constraints = nullptr;
  std::vector<dealii::Point<3>> unit_points;
  std::vector<CellEdge> cell_edges;
  /// The first node that this rank owns, and for each one its neighbours, usually up to six.
  dealii::types::global_dof_index first = 0;
  std::vector<boost::container::small_vector<Neighbour, 6>> neighbours;
};
} // namespace plant_diffusion::fem
