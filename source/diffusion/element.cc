#include "diffusion/element.h"

#include <cmath>

namespace plant_diffusion
{
namespace
{
struct ValueAndSlope
{
  double value = 1, slope = 0;
};

/// The Lagrange polynomial that is 1 at `node` and 0 at the other multiples of 1 / degree.
ValueAndSlope lagrange(int degree, double node, double t)
{
  ValueAndSlope result;
  for (int k = 0; k <= degree; ++k)
    if (const double other = static_cast<double>(k) / degree; other != node)
    {
      result.slope = (result.slope * (t - other) + result.value) / (node - other);
      result.value *= (t - other) / (node - other);
    }
  return result;
}

void evaluate(int degree, const Vector3 &reference, Eigen::VectorXd &values,
              Eigen::MatrixX3d &gradients)
{
  const int n = (degree + 1) * (degree + 1) * (degree + 1);
  values.setOnes(n);
  gradients.setOnes(n, 3);
  for (int k = 0; k < n; ++k)
    for (int d = 0; d < 3; ++d)
    {
      const auto [value, slope] = lagrange(degree, lattice_point(k, degree)[d], reference[d]);
      values[k] *= value;
      for (int e = 0; e < 3; ++e)
        gradients(k, e) *= e == d ? slope : value;
    }
}

struct GaussPoint
{
  double t, weight;
};
using LineRule = std::vector<GaussPoint>;

LineRule gauss(int degree)
{
  if (degree == 1)
    return {{0.5 - std::sqrt(1.0 / 12), 0.5}, {0.5 + std::sqrt(1.0 / 12), 0.5}};
  return {{0.5 - std::sqrt(0.15), 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + std::sqrt(0.15), 5.0 / 18}};
}

std::vector<Sample> product_rule(int degree, const std::array<LineRule, 3> &lines)
{
  std::vector<Sample> result;
  for (const GaussPoint &z : lines[2])
    for (const GaussPoint &y : lines[1])
      for (const GaussPoint &x : lines[0])
        result.emplace_back(degree, Vector3(x.t, y.t, z.t), x.weight * y.weight * z.weight);
  return result;
}
} // namespace

Sample::Sample(int degree, const Vector3 &reference, double weight)
    : reference(reference), weight(weight)
{
  evaluate(1, reference, values, gradients);
  corner_values = values;
  corner_gradients = gradients;
  evaluate(degree, reference, values, gradients);
}

std::vector<Sample> cell_rule(int degree)
{
  return product_rule(degree, {gauss(degree), gauss(degree), gauss(degree)});
}

std::vector<Sample> plane_rule(int degree, int direction, double coordinate)
{
  std::array<LineRule, 3> lines = {gauss(degree), gauss(degree), gauss(degree)};
  lines[direction] = {{coordinate, 1}};
  return product_rule(degree, lines);
}

std::vector<Sample> lattice_samples(int degree, int n_steps)
{
  LineRule line;
  for (int k = 0; k <= n_steps; ++k)
    line.push_back({static_cast<double>(k) / n_steps, 1});
  return product_rule(degree, {line, line, line});
}

Element::Element(const Space &space, std::size_t cell)
    : box(space.cells[cell]), ancestor(space.piece->cells[box.ancestor]), nodes(space.nodes(cell)),
      origin(space.positions[nodes[0]])
{
  for (int corner = 0; corner < 8; ++corner)
    corners.col(corner) = space.positions[nodes[space.corner_node(corner)]] - origin;
}

double Element::area(const Sample &sample, int direction) const
{
  const Eigen::Matrix3d tangents = jacobian(sample);
  return sample.weight *
         cross(tangents.col((direction + 1) % 3), tangents.col((direction + 2) % 3)).norm();
}

Site Element::site(const Sample &sample) const
{
  const double z = box.in_ancestor(sample.reference).z();
  return {origin + corners.lazyProduct(sample.corner_values),
          ancestor.radius[0] + z * (ancestor.radius[1] - ancestor.radius[0]), ancestor.order,
          ancestor.material};
}

Boundary Element::boundary(int face) const
{
  const float low = box.origin[face / 2];
  const bool is_outside = face % 2 == 0 ? low == 0 : low + box.size == 1;
  return is_outside ? ancestor.boundary[face] : Boundary::none;
}

double Element::value(const std::vector<double> &field, const Sample &sample) const
{
  double result = 0;
  for (int k = 0; k < sample.values.size(); ++k)
    result += field[nodes[k]] * sample.values[k];
  return result;
}

Vector3 Element::gradient(const std::vector<double> &field, const Sample &sample) const
{
  Vector3 slopes = Vector3::Zero();
  for (int k = 1; k < sample.values.size(); ++k)
    slopes += (field[nodes[k]] - field[nodes[0]]) * sample.gradients.row(k).transpose();
  const Eigen::Matrix3d tangents = jacobian(sample), normals = cofactors(tangents);
  return normals * slopes / normals.col(0).dot(tangents.col(0));
}
} // namespace plant_diffusion
