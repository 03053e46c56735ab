#pragma once

#include "triangulation/space.h"

#include <vector>

namespace plant_diffusion
{
/// The shape functions at one point of the reference cell. Gradients have a row for each function.
struct Sample
{
  Sample(int degree, const Vector3 &reference, double weight = 1);

  Vector3 reference;
  double weight;
  Eigen::VectorXd values;
  Eigen::MatrixX3d gradients;
  /// Of the trilinear functions that give the cell its shape.
  Eigen::Matrix<double, 8, 1> corner_values;
  Eigen::Matrix<double, 8, 3> corner_gradients;
};

/// Gauss's rule with degree + 1 points a direction.
std::vector<Sample> cell_rule(int degree);
/// The same on the plane where one reference coordinate has the given value.
std::vector<Sample> plane_rule(int degree, int direction, double coordinate);
/// At the points of a lattice with `n_steps` steps a side, in the order of `lattice_point`.
std::vector<Sample> lattice_samples(int degree, int n_steps);

/// What an expression may ask about a point.
struct Site
{
  Vector3 position;
  double radius;
  int order;
  Material material;
};

/// One cell of a space.
class Element
{
public:
  Element(const Space &space, std::size_t cell);

  /// Column d is the derivative of the position by reference coordinate d.
  Eigen::Matrix3d jacobian(const Sample &sample) const
  {
    return corners.lazyProduct(sample.corner_gradients);
  }
  /// The area that a sample of a `plane_rule` stands for.
  double area(const Sample &sample, int direction) const;
  Site site(const Sample &sample) const;
  /// Faces are in deal.II's order.
  Boundary boundary(int face) const;

  /// Of a field that is given at the local nodes.
  double value(const std::vector<double> &field, const Sample &sample) const;
  Vector3 gradient(const std::vector<double> &field, const Sample &sample) const;

  const SubCell &box;
  const MeshCell &ancestor;
  const int *const nodes;

private:
  /// The corners are relative to the first, so map coordinates lose nothing.
  Vector3 origin;
  Eigen::Matrix<double, 3, 8> corners;
};

/// The transposed inverse times the determinant.
inline Eigen::Matrix3d cofactors(const Eigen::Matrix3d &matrix)
{
  Eigen::Matrix3d result;
  for (int d = 0; d < 3; ++d)
    result.col(d) = cross(matrix.col((d + 1) % 3), matrix.col((d + 2) % 3));
  return result;
}
} // namespace plant_diffusion
