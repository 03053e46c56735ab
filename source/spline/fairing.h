#pragma once

#include "spline/polyline.h"

#include <optional>
#include <vector>

namespace plant_diffusion::spline
{
/// A point to which a centerline is fitted.
struct CenterlineSample
{
  Vector3 position;
  double radius;
  /// Where on the polyline it came from.
  double s;
  /// The largest product of radius and curvature allowed here. A tube folds at 1.
  double bend;
};

/// The sample at a share `t` of the way from `a` to `b`.
CenterlineSample mix(const CenterlineSample &a, const CenterlineSample &b, double t);

/// Unit tangents that a centerline must have at its ends, and whether the radii there are fixed
/// too: another tube is glued on.
struct EndTangents
{
  std::optional<Vector3> start, end;
};

/// At least four samples between two arc lengths, a fraction of the radius apart.
std::vector<CenterlineSample> resample(const Polyline &polyline, double from, double to,
                                       double bend);

/// Adds samples until they are at most `step` apart, but no closer than a twentieth of a radius.
std::vector<CenterlineSample> subdivide(const std::vector<CenterlineSample> &samples, double step);

/// Limits the taper and takes out noise. The radius stays at an end that has a tangent.
void fair_radii(std::vector<CenterlineSample> &samples, const EndTangents &ends);

/// Takes out noise and opens each turn until it is within `bend`, moving the points little. It may
/// add and remove samples. The ends stay, but a last point without a tangent gives way if it must.
void fair_positions(std::vector<CenterlineSample> &samples, const EndTangents &ends);

} // namespace plant_diffusion::spline
