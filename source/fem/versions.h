#pragma once

// The calls that differ between the versions of deal.II.

#include <deal.II/base/index_set.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/affine_constraints.h>

namespace plant_diffusion::fem
{
inline MPI_Comm communicator_of(const dealii::Triangulation<3> &triangulation)
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
  return triangulation.get_mpi_communicator();
#else
  return triangulation.get_communicator();
#endif
}

/// Empties the constraints, and makes room for those of the relevant unknowns.
inline void reinit(dealii::AffineConstraints<double> &constraints,
                   [[maybe_unused]] const dealii::IndexSet &owned, const dealii::IndexSet &relevant)
{
  constraints.clear();
#if DEAL_II_VERSION_GTE(9, 6, 0)
  constraints.reinit(owned, relevant);
#else
  constraints.reinit(relevant);
#endif
}

inline void constrain_to_value(dealii::AffineConstraints<double> &constraints,
                               dealii::types::global_dof_index unknown, double value)
{
#if DEAL_II_VERSION_GTE(9, 6, 0)
  constraints.add_constraint(unknown, {}, value);
#else
  constraints.add_line(unknown);
  constraints.set_inhomogeneity(unknown, value);
#endif
}
} // namespace plant_diffusion::fem
