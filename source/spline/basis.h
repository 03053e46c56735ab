#pragma once

#include <array>
#include <vector>

namespace plant_diffusion::spline
{
inline constexpr int max_spline_degree = 5;

/// The degree + 1 functions that are not zero at a parameter, from function `first` on.
struct BasisValues
{
  int first = 0;
  std::array<double, max_spline_degree + 1> values{};
};

/// The B-spline functions of a knot vector.
struct Basis
{
  int degree = 3;
  std::vector<double> knots;

  int size() const { return static_cast<int>(knots.size()) - degree - 1; }
  double start() const { return knots[degree]; }
  double end() const { return knots[size()]; }
  double greville(int k) const;

  /// Values or a derivative. A parameter outside the domain is moved to its nearer end.
  BasisValues at(double u, int derivative = 0) const;
};

/// `breaks` are the ends of the spans, in increasing order.
Basis clamped_basis(int degree, const std::vector<double> &breaks);

/// The n uniform periodic functions at a parameter of period 1. Function j peaks at j / n, and
/// `first` + i is to be taken modulo n.
BasisValues periodic_values(int degree, int n, double theta);
} // namespace plant_diffusion::spline
