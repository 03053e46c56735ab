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

/// The kind of the repair that merges a branch into one with which it coincides.
inline constexpr const char *branch_merged = "branch_merged";

/// A node of such a branch, and its arc length on the axis that stands for it.
struct MergedNode
{
  NodeId node;
  double s;
};

/// A polyline from a root or a junction to a tip, which carries on through each junction on its
/// way.
struct Axis
{
  spline::Polyline polyline;
  /// The axis on which it starts, and the arc length there; -1 at a root.
  int parent = -1;
  double parent_s = 0;
  /// The axes that start on it, in order along it.
  std::vector<int> children;
  /// The length before its start that was merged into others, and the nodes merged into it, in
  /// order.
  double merged_length = 0;
  std::vector<MergedNode> merged_nodes;

  Attachment attachment;
  /// The axes whose host it is.
  std::vector<int> laterals;

  bool is_meshed() const { return parent < 0 || attachment.host >= 0; }
};

/// The same polyline with more points, at those of the increasing arc lengths that lie inside it
/// and more than `min_spacing` radii from its other points.
spline::Polyline with_points_at(const spline::Polyline &polyline, const std::vector<double> &wanted,
                                double min_spacing);

AxisRule axis_rule(const CenterlineOptions &options);

/// Splits the skeleton into axes by that rule, parents first. Edges that stand twice count once.
std::vector<Axis> make_axes(const Skeleton &skeleton, const CenterlineOptions &options,
                            std::vector<Repair> &repairs);

} // namespace plant_diffusion::model
