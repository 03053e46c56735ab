#include "spline/fit.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// Added to the diagonal, so that a control point that no sample sees stays at its guess.
constexpr double regularization = 1e-8;

/// The loss as a quadratic in the moves of the free control points from a first guess.
struct NormalEquations
{
  Curve guess;
  int first_free, n_free, width;
  /// `band[i][d]` is entry (i, i - d) of the symmetric matrix.
  std::vector<std::array<double, max_spline_degree + 1>> band;
  std::vector<Vector3> right_side;

  void add(const BasisValues &row, double weight, const Vector3 &residual)
  {
    const int first = row.first - first_free;
    for (int a = std::max(0, -first); a <= width && first + a < n_free; ++a)
    {
      right_side[first + a] += weight * row.values[a] * residual;
      for (int b = std::max(0, -first); b <= a; ++b)
        band[first + a][a - b] += weight * row.values[a] * row.values[b];
    }
  }

  Curve moved_by(const std::vector<Vector3> &moves) const
  {
    Curve curve = guess;
    for (int i = 0; i < n_free; ++i)
      curve.points[first_free + i] += moves[i];
    return curve;
  }
};

/// Control points on the polyline at the Greville abscissae, with the ends as prescribed.
Curve first_guess(const FitProblem &problem, const Basis &basis)
{
  const auto &u = problem.parameters;
  Curve curve{basis, {}};
  const int n = basis.size();
  for (int k = 0, i = 1; k < n; ++k)
  {
    const double at = basis.greville(k);
    while (i + 1 < static_cast<int>(u.size()) && u[i] < at)
      ++i;
    const Vector3 &a = problem.points[i - 1], &b = problem.points[i];
    curve.points.emplace_back(a + (at - u[i - 1]) / (u[i] - u[i - 1]) * (b - a));
  }
  auto &p = curve.points;
  p.front() = problem.points.front();
  p.back() = problem.points.back();
  if (problem.start_tangent)
    p[1] = p[0] + (basis.greville(1) - basis.start()) * *problem.start_tangent;
  if (problem.end_tangent)
    p[n - 2] = p[n - 1] - (basis.end() - basis.greville(n - 2)) * *problem.end_tangent;
  return curve;
}

NormalEquations assemble(const FitProblem &problem, const Basis &basis)
{
  const int first_free = problem.start_tangent ? 2 : 1;
  const int n_free = basis.size() - first_free - (problem.end_tangent ? 2 : 1);
  NormalEquations system{first_guess(problem, basis), first_free, n_free, basis.degree, {}, {}};
  system.band.resize(n_free, {});
  system.right_side.resize(n_free, Vector3::Zero());
  for (std::size_t i = 0; i < problem.points.size(); ++i)
  {
    const double u = problem.parameters[i], length = problem.smoothing[i];
    system.add(basis.at(u), 1, problem.points[i] - system.guess.at(u));
    system.add(basis.at(u, 2), length * length * length * length, -system.guess.at(u, 2));
  }
  for (auto &row : system.band)
    row[0] += regularization * (1 + row[0]);
  return system;
}
} // namespace

Curve fit_by_least_squares(const FitProblem &problem, const Basis &basis)
{
  NormalEquations system = assemble(problem, basis);
  auto &factor = system.band;
  auto &x = system.right_side;
  for (int i = 0; i < system.n_free; ++i)
  {
    const int first = std::max(0, i - system.width);
    for (int j = first; j <= i; ++j)
    {
      double entry = factor[i][i - j];
      for (int k = first; k < j; ++k)
        entry -= factor[i][i - k] * factor[j][j - k];
      factor[i][i - j] = j == i ? std::sqrt(entry) : entry / factor[j][0];
    }
    for (int j = first; j < i; ++j)
      x[i] -= factor[i][i - j] * x[j];
    x[i] /= factor[i][0];
  }
  for (int i = system.n_free - 1; i >= 0; --i)
  {
    x[i] /= factor[i][0];
    for (int j = std::max(0, i - system.width); j < i; ++j)
      x[j] -= factor[i][i - j] * x[i];
  }
  return system.moved_by(x);
}

Curve fit_by_adam(const FitProblem &problem, const Basis &basis)
{
  // More steps come nearer to the minimum, and take longer in proportion.
  constexpr int n_steps = 1500;
  // The decay rates that Kingma and Ba recommend.
  constexpr double beta_1 = 0.9, beta_2 = 0.999;
  // The first step, in spacings of the control points, is small since the guess is near. The steps
  // shrink by `rate_decay` in all, or the points would keep jittering about the minimum.
  constexpr double first_rate = 0.02, rate_decay = 1e-4;
  // In spacings too; it keeps the step finite where the gradient vanishes.
  constexpr double epsilon = 1e-6;

  const NormalEquations system = assemble(problem, basis);
  const int n = system.n_free;
  const double spacing = (basis.end() - basis.start()) / basis.size();
  std::vector<Vector3> x(n, Vector3::Zero()), mean = x, square = x, gradient = x;
  for (int step = 1; step <= n_steps; ++step)
  {
    for (int i = 0; i < n; ++i)
    {
      gradient[i] = system.band[i][0] * x[i] - system.right_side[i];
      for (int j = std::max(0, i - system.width); j < i; ++j)
      {
        gradient[i] += system.band[i][i - j] * x[j];
        gradient[j] += system.band[i][i - j] * x[i];
      }
    }
    const double rate =
        first_rate * spacing * std::pow(rate_decay, static_cast<double>(step) / n_steps);
    const double bias_1 = 1 - std::pow(beta_1, step), bias_2 = 1 - std::pow(beta_2, step);
    for (int i = 0; i < n; ++i)
    {
      mean[i] += (1 - beta_1) * (gradient[i] - mean[i]);
      square[i] += (1 - beta_2) * (gradient[i].cwiseAbs2() - square[i]);
      x[i].array() -= rate * mean[i].array() / bias_1 /
                      ((square[i].array() / bias_2).sqrt() + epsilon * spacing);
    }
  }
  return system.moved_by(x);
}
} // namespace plant_diffusion::spline
