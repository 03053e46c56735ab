#pragma once

#include "diffusion/matrix.h"

namespace plant_diffusion
{
/// Flexible conjugate gradients, which allow a preconditioner that itself iterates.
class ConjugateGradients
{
public:
  ConjugateGradients(const Matrix &matrix, Preconditioner preconditioner);

  /// Sets the solution to 0.
  void start(const Values &rhs);
  /// Returns false, and changes nothing, if it finds no direction of descent. Collective.
  bool step();

  Values solution, residual;

private:
  const Matrix &matrix;
  Preconditioner preconditioner;
  Values preconditioned, direction, product;
  /// direction . product of the last step, or 0 before the first.
  double curvature = 0;
};

struct Convergence
{
  bool converged = false;
  int n_iterations = 0;
  double relative_residual = 1;
};

/// Iterates from 0 until the residual has fallen by `tolerance`, both as it is and with each row
/// divided by its diagonal, so that neither thin twigs nor thick trunks are overlooked. Collective.
Convergence solve_to_tolerance(const Matrix &matrix, Preconditioner preconditioner,
                               const Values &rhs, double tolerance, int max_iterations,
                               Values &solution);
} // namespace plant_diffusion
