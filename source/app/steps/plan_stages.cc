#include "app/steps/plan_stages.h"

#include <algorithm>

namespace plant_diffusion::app
{
namespace
{
bool has_node(const Skeleton &skeleton, NodeId id)
{
  return std::any_of(skeleton.nodes.begin(), skeleton.nodes.end(),
                     [id](const SkeletonNode &node) { return node.id == id; });
}
} // namespace

GrowthPlan plan_stages(const Skeleton &skeleton, const Settings &settings, Log &log)
{
  GrowthPlan growth = plan_growth(skeleton, settings.n_stages);
  const CenterlineOptions &centerline = settings.mesh.centerline;
  if (centerline.strategy != Strategy::hierarchical)
    return growth;
  log.warning("only the global strategy keeps the cells of earlier stages as they were");
  if (const std::optional<NodeId> &tip = centerline.main_stem_tip;
      tip && has_node(skeleton, *tip) && !has_node(growth.skeleton_at(0), *tip))
    throw settings.places.error(
        {"Centerline/Main stem tip",
         "node " + std::to_string(*tip) + " has not grown in the first stage",
         "Leave the main stem to the program, or mesh the plant without Growth/Stages."});
  return growth;
}
} // namespace plant_diffusion::app
