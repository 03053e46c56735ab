#pragma once

#include "spline/polyline.h"

#include <vector>

namespace plant_diffusion::spline
{
/// The distance between samples, in radii: several to the tightest turn that a tube can take.
inline constexpr double sample_spacing = 0.6;
/// Samples that coincide count as this many radii apart, so that their parameters differ.
inline constexpr double min_sample_distance = 1e-6;
/// The fewest steps along a tube: its samples then fix the four control points of a cubic.
inline constexpr int min_sample_steps = 3;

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

double distance(const CenterlineSample &a, const CenterlineSample &b);

/// About that of the tube through the samples, without the factor pi.
double volume_of(const std::vector<CenterlineSample> &samples);

/// At least four samples between two arc lengths, a fraction of the radius apart.
std::vector<CenterlineSample> resample(const Polyline &polyline, double from, double to,
                                       double bend);

/// Adds samples until they are at most `step` apart, but no closer than a twentieth of a radius.
std::vector<CenterlineSample> subdivide(const std::vector<CenterlineSample> &samples, double step);
} // namespace plant_diffusion::spline
