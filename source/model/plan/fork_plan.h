#pragma once

#include "model/plan/axes.h"

#include <vector>

namespace plant_diffusion::model
{
/// A junction that is blended as in the paper, and the intervals that are pruned for it.
struct Fork
{
  struct Lateral
  {
    int axis;
    /// It is pruned up to this arc length.
    double cut;
  };

  int host;
  /// The host is pruned between these arc lengths.
  double before, after;
  /// One or two.
  std::vector<Lateral> laterals;
};

/// Finds the junctions with like radii, arms in about one plane and room around them. The result
/// has the forks of each axis, in order along it. `compact` prunes no more than is needed.
std::vector<std::vector<Fork>> plan_forks(std::vector<Axis> &axes, bool compact);

/// The unit normal of the plane that fits the points best.
Vector3 best_fit_normal(const std::vector<Vector3> &points);
} // namespace plant_diffusion::model
