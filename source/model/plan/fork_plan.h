#pragma once

#include "model/plan/stems.h"

#include <vector>

namespace plant_diffusion
{
/// A junction that is blended as in the paper, and the stretches that are pruned for it.
struct Fork
{
  struct Lateral
  {
    int stem;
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
/// has the forks of each stem, in order along it. `compact` prunes no more than is needed.
std::vector<std::vector<Fork>> plan_forks(std::vector<Stem> &stems, bool compact);

/// The unit normal of the plane that fits the points best.
Vector3 best_fit_normal(const std::vector<Vector3> &points);
} // namespace plant_diffusion
