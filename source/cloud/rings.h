#pragma once

#include "cloud/axes.h"

namespace plant_diffusion::cloud
{
/// The points of a cloud that lie around one node.
struct Ring
{
  /// From the nearest point of the axis to each of them.
  std::vector<Eigen::Vector3f> offsets;
  /// At a root or tip: how far each further point of the stem lies beyond it.
  std::vector<double> overhangs;
  /// The node's edge lies inside a branch that bears it, where no scanner sees it.
  bool hidden = false;
};

/// Gives each point to the node whose surface is nearest, so that a twig takes none from the trunk
/// beside it, and drops those more than twice its radius away. Where radii are still 0 the nearest
/// axis takes the point.
std::vector<Ring> gather_rings(const Skeleton &skeleton, const Axes &axes,
                               const std::vector<Vector3> &cloud);

struct RadiusFit
{
  /// The nodes with no points, whose radii follow those along the axis.
  std::vector<int> unmeasured;
  /// Leaves and strays are not round, and may not be thicker than the round stem that bears them.
  std::vector<double> limits;

  /// For the last fit only: a radius that is too small would lose the ring its points.
  void limit(Skeleton &skeleton) const;
};

/// Sets each radius to a quantile of the distances in the rings nearby.
RadiusFit fit_radii(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings,
                    double share = 0.5);

/// Moves each node one step towards the centre of the circle that fits its ring, keeping the axes
/// smooth, and moves roots and tips out to the ends of their stems.
void center_nodes(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings);
} // namespace plant_diffusion::cloud
