#pragma once

#include "fem/options.h"
#include "fem/solvers/conservative_matrix.h"
#include "fem/vector.h"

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
/// conjugate gradients, from 0. `edges` comes from `EdgeConductances`. Collective.
///
/// The residual must fall by the tolerance both as it is and with each row divided by its diagonal,
/// so that neither thin twigs nor thick trunks are overlooked.
Convergence solve(const ConservativeMatrix &matrix, Rows edges, Vector &solution, const Vector &rhs,
                  const SolverOptions &options);

/// The residual that an iteration carries along drifts from the true one. This gives the true one,
/// relative to the right-hand side, if it misses the tolerance by more than rounding explains. The
/// vectors come from `matrix.make_vector`. Collective.
std::optional<double> find_drift(const ConservativeMatrix &matrix, const Vector &x,
                                 const Vector &rhs, double tolerance);
} // namespace plant_diffusion::fem
