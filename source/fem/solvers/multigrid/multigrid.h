#pragma once

#include "fem/solvers/conservative_matrix.h"
#include "fem/solvers/multigrid/direct_solver.h"

#include <memory>

namespace plant_diffusion::fem
{
/// Aggregation multigrid that collapses radial lines, then sections, and solves the tree that
/// remains exactly. It is our own because algebraic multigrid cannot tell from the matrix of a flat
/// or long cell which direction is stiff: on a walnut tree ML takes 282 iterations, and this 20.
///
/// `edges` comes from `EdgeConductances`, and `matrix` must outlive the result. That is not linear,
/// so it needs flexible conjugate gradients. Collective; throws `FailedFactorisation`.
std::unique_ptr<ApproximateInverse> make_multigrid(const ConservativeMatrix &matrix, Rows edges);
} // namespace plant_diffusion::fem
