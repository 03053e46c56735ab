#include "fem/domain/jacobian_bound.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/polynomials_bernstein.h>
#include <deal.II/lac/full_matrix.h>

#include <array>

namespace plant_diffusion::fem
{
namespace
{
using Eigen::MatrixXd;

/// Four times along each axis. The bound is then 256 times tighter, and a cell that still cannot be
/// proved is too nearly degenerate to be wanted.
constexpr int max_halvings = 12;

/// Applies a matrix along the axis of a cube of numbers that runs fastest, and makes that axis the
/// slowest. After three calls the axes are back in their order.
MatrixXd along_first_axis(const MatrixXd &matrix, const MatrixXd &cube)
{
  const Eigen::Map<const MatrixXd> lines(cube.data(), matrix.cols(), cube.size() / matrix.cols());
  return lines.transpose().lazyProduct(matrix.transpose());
}

MatrixXd along_axes(const MatrixXd &x, const MatrixXd &y, const MatrixXd &z, const MatrixXd &cube)
{
  return along_first_axis(z, along_first_axis(y, along_first_axis(x, cube)));
}

/// The inverse of the values of the Bernstein polynomials at `n` equally spaced samples.
MatrixXd bezier_from_samples(int n)
{
  const auto bernstein = dealii::generate_complete_bernstein_basis<double>(n - 1);
  dealii::FullMatrix<double> matrix(n, n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      matrix(i, j) = bernstein[j].value(i / (n - 1.0));
  matrix.gauss_jordan();
  return Eigen::Map<const MatrixXd>(&matrix(0, 0), n, n).transpose();
}

/// De Casteljau's rule at 1/2.
MatrixXd lower_half_of(int n)
{
  MatrixXd result = MatrixXd::Zero(n, n);
  result(0, 0) = 1;
  for (int i = 1; i < n; ++i)
  {
    result.row(i) = result.row(i - 1) / 2;
    result.row(i).tail(n - 1) += result.row(i - 1).head(n - 1) / 2;
  }
  return result;
}
} // namespace

JacobianBound::JacobianBound(const std::vector<double> &nodes)
{
  const int n_nodes = static_cast<int>(nodes.size()), n_samples = 3 * (n_nodes - 1);
  const auto lagrange = dealii::Polynomials::generate_complete_Lagrange_basis(
      std::vector<dealii::Point<1>>(nodes.begin(), nodes.end()));
  values.resize(n_samples, n_nodes);
  slopes.resize(n_samples, n_nodes);
  std::vector<double> value_and_slope(2);
  for (int i = 0; i < n_samples; ++i)
    for (int j = 0; j < n_nodes; ++j)
    {
      lagrange[j].value(i / (n_samples - 1.0), value_and_slope);
      values(i, j) = value_and_slope[0];
      slopes(i, j) = value_and_slope[1];
    }
  to_bezier = bezier_from_samples(n_samples);
  lower_half = lower_half_of(n_samples);
  upper_half = lower_half.reverse();
}

bool JacobianBound::is_positive(const std::vector<Vector3> &points) const
{
  // The derivative of each coordinate along each axis, at all samples.
  std::array<MatrixXd, 3> dx, dy, dz;
  MatrixXd coordinates(points.size(), 1);
  for (int c = 0; c < 3; ++c)
  {
    for (std::size_t k = 0; k < points.size(); ++k)
      coordinates(k) = points[k][c] - points[0][c];
    dx[c] = along_axes(slopes, values, values, coordinates);
    dy[c] = along_axes(values, slopes, values, coordinates);
    dz[c] = along_axes(values, values, slopes, coordinates);
  }
  MatrixXd jacobians(dx[0].size(), 1);
  for (Eigen::Index k = 0; k < jacobians.size(); ++k)
  {
    const auto at = [k](const std::array<MatrixXd, 3> &d)
    { return Vector3(d[0](k), d[1](k), d[2](k)); };
    jacobians(k) = cross(at(dx), at(dy)).dot(at(dz));
  }
  return (jacobians.array() > 0).all() &&
         is_positive(along_axes(to_bezier, to_bezier, to_bezier, jacobians), 0);
}

bool JacobianBound::is_positive(const MatrixXd &coefficients, int n_halvings) const
{
  if ((coefficients.array() > 0).all())
    return true;
  return n_halvings < max_halvings &&
         is_positive(along_first_axis(lower_half, coefficients), n_halvings + 1) &&
         is_positive(along_first_axis(upper_half, coefficients), n_halvings + 1);
}
} // namespace plant_diffusion::fem
