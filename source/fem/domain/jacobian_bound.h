#pragma once

#include <plant_diffusion/base/vector.h>

#include <vector>

namespace plant_diffusion::fem
{
/// Proves curved hexahedra valid, after Johnen, Remacle and Geuzaine (2013). The Jacobian of a cell
/// of degree p is a polynomial of degree 3 p - 1 in each coordinate. It lies between the least and
/// the largest of its Bezier coefficients, which close in on it as the cell is halved.
class JacobianBound
{
public:
  /// `nodes` are the p + 1 reference coordinates of the cell's points along each axis.
  explicit JacobianBound(const std::vector<double> &nodes);

  /// Whether the Jacobian is proved positive throughout. The points run fastest along x.
  bool is_positive(const std::vector<Vector3> &points) const;

private:
  bool is_positive(const Eigen::MatrixXd &coefficients, int n_halvings) const;

  // Each acts along one axis: from the nodes to values and slopes at 3 p samples, from samples to
  // Bezier coefficients, and from those to the coefficients of each half.
  Eigen::MatrixXd values, slopes, to_bezier, lower_half, upper_half;
};
} // namespace plant_diffusion::fem
