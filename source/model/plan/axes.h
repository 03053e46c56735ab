#pragma once

#include "skeleton/axis_rule.h"
#include "spline/polyline.h"
#include <plant_diffusion/model/mesh_options.h>

#include <vector>

namespace plant_diffusion::model
{
/// Where a lateral leaves the axis that carries it.
struct Attachment
{
  /// The carrying axis; -1 for a root's axis and for one that is dropped.
  int host = -1;
  /// The arc length on the lateral at which it has come out of the host, and that of the nearest
  /// point on the host.
  double anchor = 0, foot = 0;
};

/// A polyline from a root or a junction to a tip, which carries on through each junction on its
/// way.
struct Axis
{
  spline::Polyline polyline;
  /// The axis on which it starts in the skeleton, and the arc length there; -1 at a root.
  int parent = -1;
  double parent_s = 0;
  /// The axes that start on it, in order along it.
  std::vector<int> children;

  Attachment attachment;
  /// The axes whose host it is.
  std::vector<int> laterals;

  bool is_meshed() const { return parent < 0 || attachment.host >= 0; }
};

AxisRule axis_rule(const CenterlineOptions &options);

/// Splits the skeleton into axes by that rule, parents first.
std::vector<Axis> make_axes(const Skeleton &skeleton, const CenterlineOptions &options,
                            std::vector<Repair> &repairs);

} // namespace plant_diffusion::model
