#include "spline/basis.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion::spline
{
namespace
{
/// The Cox-de Boor recurrence; `span` points to the knot that starts the span of `u`. The last
/// `derivative` steps differentiate instead.
std::array<double, max_spline_degree + 1> recur(const double *span, int degree, double u,
                                                int derivative)
{
  std::array<double, max_spline_degree + 1> values{1};
  for (int d = 1; d <= degree; ++d)
  {
    const bool differentiate = d > degree - derivative;
    double carried = 0;
    for (int i = 0; i < d; ++i)
    {
      const double low = span[i + 1 - d], high = span[i + 1], share = values[i] / (high - low);
      values[i] = carried + share * (differentiate ? -d : high - u);
      carried = share * (differentiate ? d : u - low);
    }
    values[d] = carried;
  }
  return values;
}
} // namespace

double Basis::greville(int k) const
{
  const auto first = knots.begin() + k + 1;
  return std::accumulate(first, first + degree, 0.0) / degree;
}

BasisValues Basis::at(double u, int derivative) const
{
  u = std::clamp(u, start(), end());
  const auto span = std::upper_bound(knots.begin() + degree + 1, knots.begin() + size(), u) - 1;
  return {static_cast<int>(span - knots.begin()) - degree, recur(&*span, degree, u, derivative)};
}

Basis clamped_basis(int degree, const std::vector<double> &breaks)
{
  Basis basis{degree, std::vector<double>(degree, breaks.front())};
  basis.knots.insert(basis.knots.end(), breaks.begin(), breaks.end());
  basis.knots.insert(basis.knots.end(), degree, breaks.back());
  return basis;
}

BasisValues periodic_values(int degree, int n, double theta)
{
  static constexpr std::array<double, 2 * max_spline_degree + 1> integers{-5, -4, -3, -2, -1, 0,
                                                                          1,  2,  3,  4,  5};
  const double x = theta * n + 0.5 * (degree + 1), span = std::floor(x);
  const int first = (static_cast<int>(span) - degree) % n;
  return {first < 0 ? first + n : first, recur(&integers[max_spline_degree], degree, x - span, 0)};
}
} // namespace plant_diffusion::spline
