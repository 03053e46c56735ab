#pragma once

#include "spline/curve.h"

#include <vector>

namespace plant_diffusion::spline
{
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

/// The frame whose normal is nearest to `up`, or to a coordinate axis if `up` is nearly the
/// tangent.
Frame make_frame(const Vector3 &tangent, const Vector3 &up = Vector3::UnitZ());

/// Frames at the Greville abscissae that twist as little as possible, by double reflection
/// (Wang et al. 2008).
std::vector<Frame> rotation_minimizing_frames(const Curve &curve, const Vector3 &first_normal);

/// The angle between two vectors.
double angle_between(const Vector3 &a, const Vector3 &b);
} // namespace plant_diffusion::spline
