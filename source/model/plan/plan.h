#pragma once

#include "model/plan/fork_plan.h"
#include "model/plan/joints.h"

#include <optional>
#include <vector>

namespace plant_diffusion::model
{
/// An axis as far as it belongs to one part.
struct PartAxis
{
  spline::Polyline polyline;
  /// The host is an axis of the same part.
  Attachment attachment;
  std::optional<Joint> start, end;
  /// In order along it.
  std::vector<MergedNode> merged_nodes;
};

/// All that a part is built from.
struct PartPlan
{
  /// Depth first, from the axis at the root or the incoming joint.
  std::vector<PartAxis> axes;
  /// Between axes; those of one host are in order along it.
  std::vector<Fork> forks;
  /// The part that it continues, and which of that one's outgoing joints; -1 at a root.
  int parent = -1, parent_joint = -1;
};

/// Decides the kind of each junction and cuts the plant into parts, depth first. A joint
/// whose position is `banned` is left out.
std::vector<PartPlan> plan_parts(const Skeleton &skeleton, const CenterlineOptions &options,
                                 const std::vector<Vector3> &banned, std::vector<Repair> &repairs);

} // namespace plant_diffusion::model
