#pragma once

#include "spline/curve.h"

#include <optional>
#include <vector>

namespace plant_diffusion::spline
{
/// Each end of a curve needs a control point for its place and one for its tangent.
inline constexpr int min_control_points = 4;

/// The squared distances of a curve from points, plus a penalty on bending. The curve starts and
/// ends at the first and last point.
struct FitProblem
{
  std::vector<Vector3> points;
  /// Chord lengths, so that the curve has about unit speed.
  std::vector<double> parameters;
  /// At each point, the length below which wiggles are smoothed away; above 0.
  std::vector<double> smoothing;
  /// Unit tangents that the curve must have.
  std::optional<Vector3> start_tangent, end_tangent;
};

/// The exact minimum, by a banded Cholesky solve. The basis has `min_control_points` or more.
Curve fit_by_least_squares(const FitProblem &problem, const Basis &basis);

/// Approaches the same minimum with Adam (Kingma and Ba 2015).
Curve fit_by_adam(const FitProblem &problem, const Basis &basis);
} // namespace plant_diffusion::spline
