#pragma once

#include "diffusion/aggregation.h"

namespace plant_diffusion
{
/// Gauss-Seidel that solves for a whole aggregate at a time. A forward and a backward sweep
/// together are symmetric. Both are collective.
class BlockSmoother
{
public:
  BlockSmoother(const Matrix &matrix, const Aggregates &aggregates);

  /// Sweeps from x = 0, and gives the residual that is left.
  void forward(const Values &rhs, Values &x, Values &residual) const;
  void backward(const Values &rhs, Values &x) const;

private:
  const Matrix &matrix;
  Values diagonal;
  /// The aggregates, then each node that they leave out.
  std::vector<int> starts, members;
  /// The inverse of each block in turn.
  std::vector<double> inverses;
};
} // namespace plant_diffusion
