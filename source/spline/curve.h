#pragma once

#include "spline/basis.h"
#include <plant_diffusion/base/vector.h>

#include <vector>

namespace plant_diffusion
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

/// An orthonormal frame on a centerline; `normal` and `binormal` span the cross-section.
struct Frame
{
  Vector3 tangent, normal, binormal;

  /// The unit vector in the cross-section at an angle from `normal` towards `binormal`.
  Vector3 radial(double angle) const;
  /// The angle of a vector's projection on the cross-section.
  double angle_of(const Vector3 &direction) const;
  Frame turned(double angle) const;
};

/// The frame whose normal is nearest to `up`, or to another axis if `up` is nearly the tangent.
Frame make_frame(const Vector3 &tangent, const Vector3 &up = Vector3::UnitZ());

/// Frames at the Greville abscissae that twist as little as possible, by double reflection
/// (Wang et al. 2008).
std::vector<Frame> rotation_minimizing_frames(const Curve &curve, const Vector3 &first_normal);
} // namespace plant_diffusion
