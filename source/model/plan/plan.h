#pragma once

#include "model/plan/fork_plan.h"
#include "spline/curve.h"

#include <optional>
#include <vector>

namespace plant_diffusion
{
/// A circular section at which two parts meet. It follows from the nearby skeleton alone, so each
/// part can be built without the other.
struct Joint
{
  Vector3 position;
  Frame frame;
  double radius;
};

/// The stretch of a stem that belongs to one part.
struct Limb
{
  Path path;
  /// The host is a limb of the same part.
  Attachment attachment;
  std::optional<Joint> start, end;
};

/// All that a part is built from.
struct PartPlan
{
  /// Depth first, from the limb at the root or the incoming joint.
  std::vector<Limb> limbs;
  /// Between limbs; those of one host are in order along it.
  std::vector<Fork> forks;
  /// The part that it continues, and which of that one's outgoing joints; -1 at a root.
  int parent = -1, parent_joint = -1;
};

/// Decides the kind of each junction and cuts the plant into parts, depth first. A joint
/// whose position is `banned` is left out.
std::vector<PartPlan> plan_parts(const Skeleton &skeleton, const CenterlineOptions &options,
                                 const std::vector<Vector3> &banned, std::vector<Repair> &repairs);

/// Equal for plans that give the same part.
std::size_t hash_plan(const PartPlan &plan);

/// Whether two plans agree up to rounding, wherever they are in their plants.
bool give_same_part(const PartPlan &a, const PartPlan &b);
} // namespace plant_diffusion
