#pragma once

#include "spline/frame.h"

#include <vector>

namespace plant_diffusion::spline
{
/// The two ends of a straight radial line through the wall.
struct WallLine
{
  Vector3 inner, outer;

  Vector3 at(double r) const { return inner + r * (outer - inner); }
};

/// A trivariate B-spline volume V(r, theta, u): r from 0 to 1 across the wall, theta of period 1
/// around it and u along it. The radial control points of each column lie on a straight line at
/// their Greville abscissae, which makes V linear in r whatever its radial degree; so only the two
/// ends are stored. In a solid stem the inner ends lie on the centerline.
struct SplineVolume
{
  Basis axial;
  int circumferential_degree = 3;
  /// The number of distinct control columns around.
  int n_around = 0;
  /// Section by section.
  std::vector<WallLine> lattice;

  WallLine &control(int j, int k) { return lattice[k * n_around + j]; }
  const WallLine &control(int j, int k) const { return lattice[k * n_around + j]; }

  /// Control column j, evaluated along the tube only.
  WallLine column(int j, const BasisValues &along) const;
  /// All control columns at `u`: the control points of that cross-section.
  std::vector<WallLine> ring(double u) const;
  /// The radial line of such a ring at the given periodic values.
  WallLine around(const std::vector<WallLine> &ring, const BasisValues &values) const;
  BasisValues values_around(double theta) const;

  WallLine at(double theta, double u) const;
};

/// The cross-section of a tube, and the periodic basis around it.
struct TubeProfile
{
  double inner_radius_ratio = 0.5;
  int degree = 3, n_around = 14;
};

/// Places a circular section at each control point of the curve, enlarged so that the volume, not
/// its lattice, has the given radii.
SplineVolume swept_volume(const Curve &curve, const std::vector<Frame> &frames,
                          const std::vector<double> &radii, const TubeProfile &profile);
} // namespace plant_diffusion::spline
