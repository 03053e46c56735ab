#pragma once

#include "spline/basis.h"
#include <plant_diffusion/base/vector.h>

#include <vector>

namespace plant_diffusion::spline
{
/// A clamped B-spline curve.
struct Curve
{
  Basis basis;
  std::vector<Vector3> points;

  Vector3 at(double u, int derivative = 0) const;
  Vector3 tangent(double u) const { return at(u, 1).normalized(); }
  double curvature(double u) const;
};

/// Adds a knot inside the domain without changing the shape (Boehm 1980).
void insert_knot(Curve &curve, double u);

/// The same shape between two parameters, as a clamped curve of its own.
Curve subcurve(Curve curve, double from, double to);

} // namespace plant_diffusion::spline
