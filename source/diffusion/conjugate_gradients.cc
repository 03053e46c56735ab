#include "diffusion/conjugate_gradients.h"

#include "diffusion/collective.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// The Euclidean norms of a residual, plain and divided by the diagonal.
using Norms = std::array<double, 2>;

Norms norms(const Values &residual, const Values &diagonal, MPI_Comm communicator)
{
  Norms squares = {0, 0};
  for (std::size_t i = 0; i < diagonal.size(); ++i)
  {
    squares[0] += std::pow(residual[i], 2);
    squares[1] += std::pow(residual[i] / diagonal[i], 2);
  }
  reduce_each(squares, communicator);
  return {std::sqrt(squares[0]), std::sqrt(squares[1])};
}

/// The residual that the iteration carries along drifts from the true one. This accepts the true
/// one down to what rounding the solution itself causes.
bool is_confirmed(const Matrix &matrix, const Values &diagonal, const Values &rhs, Values &solution,
                  double goal)
{
  Values product = matrix.zeros();
  matrix.multiply(solution, product);
  std::array<double, 2> squares = {0, 0};
  for (std::size_t i = 0; i < diagonal.size(); ++i)
  {
    squares[0] += std::pow(rhs[i] - product[i], 2);
    squares[1] += std::pow(diagonal[i] * solution[i], 2);
  }
  reduce_each(squares, matrix.numbering.communicator);
  const double rounding = std::numeric_limits<double>::epsilon() * std::sqrt(squares[1]);
  return std::isfinite(rounding) && std::sqrt(squares[0]) <= 2 * goal + 100 * rounding;
}
} // namespace

ConjugateGradients::ConjugateGradients(const Matrix &matrix, Preconditioner preconditioner)
    : solution(matrix.zeros()), residual(solution), matrix(matrix),
      preconditioner(std::move(preconditioner)), preconditioned(solution), direction(solution),
      product(solution)
{
}

void ConjugateGradients::start(const Values &rhs)
{
  std::fill(solution.begin(), solution.end(), 0.0);
  std::copy_n(rhs.begin(), matrix.rows.size(), residual.begin());
  curvature = 0;
}

bool ConjugateGradients::step()
{
  const MPI_Comm communicator = matrix.numbering.communicator;
  const int n = matrix.rows.size();
  preconditioner(residual, preconditioned);
  if (curvature > 0)
  {
    const double beta =
        reduced(matrix.local_dot(preconditioned, product), communicator) / curvature;
    for (int i = 0; i < n; ++i)
      direction[i] = preconditioned[i] - beta * direction[i];
  }
  else
    direction.swap(preconditioned);

  matrix.multiply(direction, product);
  std::array<double, 2> dots = {matrix.local_dot(direction, product),
                                matrix.local_dot(direction, residual)};
  reduce_each(dots, communicator);
  curvature = dots[0];
  if (!(curvature > 0))
    return false;
  const double alpha = dots[1] / curvature;
  for (int i = 0; i < n; ++i)
  {
    solution[i] += alpha * direction[i];
    residual[i] -= alpha * product[i];
  }
  return true;
}

Convergence solve_to_tolerance(const Matrix &matrix, Preconditioner preconditioner,
                               const Values &rhs, double tolerance, int max_iterations,
                               Values &solution)
{
  const MPI_Comm communicator = matrix.numbering.communicator;
  const Values diagonal = matrix.rows.diagonal();
  const Norms initial = norms(rhs, diagonal, communicator);
  ConjugateGradients iteration(matrix, std::move(preconditioner));
  iteration.start(rhs);

  Convergence result;
  if (std::all_of(initial.begin(), initial.end(), [](double norm) { return norm == 0; }))
    result.relative_residual = 0;
  while (result.relative_residual > tolerance && result.n_iterations < max_iterations &&
         iteration.step())
  {
    ++result.n_iterations;
    const Norms now = norms(iteration.residual, diagonal, communicator);
    result.relative_residual = std::max(now[0] / initial[0], now[1] / initial[1]);
  }
  solution = std::move(iteration.solution);
  result.converged = result.relative_residual <= tolerance &&
                     is_confirmed(matrix, diagonal, rhs, solution, tolerance * initial[0]);
  return result;
}
} // namespace plant_diffusion
