#pragma once

#include "model/model.h"
#include "model/plan/plan.h"

#include <optional>
#include <vector>

namespace plant_diffusion::model
{
inline bool by_node(const Repair &a, const Repair &b)
{
  return a.node < b.node;
}

/// The plans of all parts of a plant, and which of them have been built before.
struct PlantPlan
{
  /// Where a part is known, its plan may hold only `parent` and `parent_joint`.
  std::vector<PartPlan> parts;
  /// For each part, the one that it can take over, or null.
  std::vector<const PlacedPart *> known;
  std::vector<Repair> repairs;

  /// Looks among `built` for the parts that are not known yet. `built` must outlive the plan.
  void recognize(const std::vector<PlacedPart> &built);
};

/// Plans only a window of the skeleton around what has changed since the earlier model, and splices
/// that into the earlier parts. The result is that of planning the whole plant: it is returned only
/// if unchanged parts lie all around the changes, between them and the window's edges.
std::optional<PlantPlan> replan_locally(const Model &earlier, const Skeleton &before,
                                        const Skeleton &now);
} // namespace plant_diffusion::model
