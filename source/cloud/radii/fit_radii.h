#pragma once

#include "cloud/geometry/quantile.h"
#include "cloud/radii/rings.h"

namespace plant_diffusion::cloud
{
struct RadiusFit
{
  /// The nodes with no points, whose radii follow those along the axis.
  std::vector<int> unmeasured;
  /// Leaves and stray points are not round, and may not be thicker than the round stem that bears
  /// them.
  std::vector<double> limits;

  /// For the last fit only: a radius that is too small would lose the ring its points.
  void limit(Skeleton &skeleton) const;
};

/// Sets each radius to a quantile of the distances in the rings nearby.
RadiusFit fit_radii(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings,
                    double share = median_share);
} // namespace plant_diffusion::cloud
