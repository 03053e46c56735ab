#pragma once

#include "fem/solvers/conservative_matrix.h"
#include "fem/solvers/multigrid/approximate_inverse.h"

#include <memory>
#include <stdexcept>

namespace plant_diffusion::fem
{
/// Is thrown on all ranks.
class FailedFactorisation : public std::runtime_error
{
public:
  FailedFactorisation() : std::runtime_error("a sparse factorisation failed") {}
};

/// The exact inverse of a small matrix, by Amesos's sparse LU. Collective; throws
/// `FailedFactorisation`.
std::unique_ptr<ApproximateInverse> make_direct_solver(const ConservativeMatrix &matrix);
} // namespace plant_diffusion::fem
