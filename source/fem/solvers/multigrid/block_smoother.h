#pragma once

#include "fem/solvers/conservative_matrix.h"
#include "fem/solvers/multigrid/aggregation.h"

namespace plant_diffusion::fem
{
/// Gauss-Seidel that solves for a whole aggregate at a time. A forward and a backward sweep
/// together are symmetric. Both are collective.
class BlockSmoother
{
public:
  BlockSmoother(const ConservativeMatrix &matrix, const Aggregates &aggregates);

  /// Sweeps from x = 0, and gives the residual that is left.
  void forward(Vector &x, Vector &residual, const Vector &rhs) const;
  void backward(Vector &x, const Vector &rhs) const;

private:
  const ConservativeMatrix &matrix;
  std::vector<double> diagonal;
  /// The aggregates, then each node that they leave out.
  std::vector<int> starts, members;
  /// The inverse of each block in turn.
  std::vector<double> inverses;
};
} // namespace plant_diffusion::fem
