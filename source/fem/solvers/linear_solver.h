#pragma once

#include "fem/options.h"
#include "fem/solvers/multigrid/edge_conductances.h"
#include "fem/vector.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <optional>

namespace plant_diffusion::fem
{
struct Convergence
{
  int n_iterations = 0;
  double relative_residual = 1;
  /// Why the solve did not converge, under the key to change; nothing if it did.
  std::optional<OptionFault> failure;
};

/// Solves the symmetric, positive definite system of a scalar conservation law by flexible
/// conjugate gradients, from 0. `row_sums` comes from `add_row_sums`. Collective.
///
/// The residual must fall by the tolerance both as it is and with each row divided by its diagonal,
/// so that neither thin twigs nor thick trunks are overlooked.
Convergence solve(const dealii::TrilinosWrappers::SparseMatrix &matrix, const Vector &row_sums,
                  const EdgeConductances &edges, Vector &solution, const Vector &rhs,
                  const SolverOptions &options);
} // namespace plant_diffusion::fem
