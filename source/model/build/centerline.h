#pragma once

#include "spline/curve.h"
#include "spline/fairing.h"
#include <plant_diffusion/model/mesh_options.h>

#include <vector>

namespace plant_diffusion::model
{
/// A fitted curve, with what ties it to its polyline. Its parameter is about its arc length.
struct Centerline
{
  spline::Curve curve;
  /// At each sample: the parameter, the arc length on the polyline and the radius.
  std::vector<double> u, s, radius;

  double s_at(double parameter) const;
  double u_at(double arc_length) const;
  double radius_at(double parameter) const;
  /// At each sample, the largest curvature since the one before it.
  std::vector<double> curvatures() const;
  /// The parameter of the point nearest to `x`, within `reach` of a guess.
  double project(const Vector3 &x, double guess, double reach) const;
  /// The same shape between two arc lengths of the polyline.
  Centerline cut(double from, double to) const;
};

/// Fairs the samples and fits a curve that a tube of their radius can follow without folding; as a
/// last resort it lowers the radius. `n_control_points` is a request, or 0 to follow the shape.
Centerline fit_centerline(std::vector<spline::CenterlineSample> samples,
                          const spline::EndTangents &ends, const CenterlineOptions &options,
                          int n_control_points = 0);

/// Linear interpolation in a table with increasing `x`, constant beyond its ends.
double interpolate(const std::vector<double> &x, const std::vector<double> &y, double at);
} // namespace plant_diffusion::model
