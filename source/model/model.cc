#include "model/model.h"
#include "model/build/build_part.h"
#include "model/plan/plan_comparison.h"
#include "model/plan/replan.h"
#include "model/plan/skeleton_check.h"
#include "skeleton/branch_graph.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <utility>

namespace plant_diffusion::model
{
namespace
{
/// A part at or below this share of the target quality is worth building again with its neighbours.
constexpr double poor_share = 0.75;
/// Each round merges such parts with the next ones, so further rounds would build ever larger
/// parts.
constexpr int max_rounds = 3;

std::vector<double> quantile_edges(const Skeleton &skeleton, int n_bins)
{
  std::vector<double> lengths, edges;
  if (n_bins < 2)
    return edges;
  for (const Branch &branch : make_branch_graph(skeleton).branches)
    lengths.push_back(branch.length);
  std::sort(lengths.begin(), lengths.end());
  for (int k = 1; k < n_bins && !lengths.empty(); ++k)
    edges.push_back(lengths[k * lengths.size() / n_bins]);
  return edges;
}

using Progress = std::function<void(double)>;

/// Builds the parts that are not known, and numbers all.
void build_parts(PlantPlan plan, const BuildSettings &settings, Model &model,
                 const Progress &progress)
{
  model.parts.clear();
  model.parts.reserve(plan.parts.size());
  model.n_vertices = model.n_cells = model.n_sections = 0;
  for (std::size_t k = 0; k < plan.parts.size(); ++k)
  {
    PartPlan &wanted = plan.parts[k];
    PlacedPart &placed = model.parts.emplace_back(plan.known[k] ? *plan.known[k] : PlacedPart());
    placed.parent = wanted.parent;
    placed.parent_joint = wanted.parent_joint;
    placed.parent_tube =
        wanted.parent < 0 ? -1 : model.parts[wanted.parent].part->joint_tubes[wanted.parent_joint];
    if (!placed.part)
    {
      placed.hash = hash_plan(wanted);
      placed.part = std::make_shared<const Part>(build_part(wanted, settings));
      placed.plan = std::make_shared<const PartPlan>(std::move(wanted));
    }
    if (placed.revision == 0)
      placed.revision = model.revision;
    placed.first_vertex =
        std::exchange(model.n_vertices, model.n_vertices + placed.part->n_vertices);
    placed.first_cell = std::exchange(model.n_cells, model.n_cells + placed.part->n_cells);
    placed.first_section =
        std::exchange(model.n_sections, model.n_sections + placed.part->sections.size());
    if (progress)
      progress(static_cast<double>(k + 1) / static_cast<double>(plan.parts.size()));
  }
  model.repairs = std::move(plan.repairs);
  std::stable_sort(model.repairs.begin(), model.repairs.end(), by_node);
}

/// A joint holds a tube in place. Bans those of each very poor part, and returns whether any.
bool ban_joints(Model &model, std::vector<Vector3> &banned)
{
  const std::size_t n_before = banned.size();
  for (const PlacedPart &placed : model.parts)
    if (placed.part->quality <= poor_share * model.options.grid.target_quality)
    {
      model.rejected.emplace_back(placed).revision = 0;
      for (const PartAxis &axis : placed.plan->axes)
        for (const std::optional<Joint> &joint : {axis.start, axis.end})
          if (joint)
            banned.push_back(joint->position);
    }
  return banned.size() > n_before;
}
} // namespace

Model update_model(const Model &earlier, const Skeleton &before, const Skeleton &skeleton,
                   const Progress &progress)
{
  const MeshOptions &options = earlier.options;
  Model model{options, earlier.layout, {}, {}, {}, earlier.revision + 1};
  check_skeleton(skeleton, options, model.layout);
  const BuildSettings settings{options, model.layout,
                               quantile_edges(skeleton, options.centerline.n_length_bins)};
  // Length bins tie each branch to all others, so nothing can be kept with them.
  const bool keeps = !earlier.parts.empty() && options.centerline.n_length_bins == 0;
  const bool is_local = keeps && earlier.rejected.empty() && options.centerline.for_growth &&
                        options.centerline.strategy == Strategy::global;

  std::vector<Vector3> banned;
  for (int round = 0; round == 0 || (round < max_rounds && ban_joints(model, banned)); ++round)
  {
    const std::vector<PlacedPart> last_round = std::exchange(model.parts, {});
    std::optional<PlantPlan> plan =
        round == 0 && is_local ? replan_locally(earlier, before, skeleton) : std::nullopt;
    if (!plan)
    {
      plan.emplace();
      plan->parts = plan_parts(skeleton, options.centerline, banned, plan->repairs);
      plan->recognize(last_round);
      if (keeps)
      {
        plan->recognize(earlier.parts);
        plan->recognize(earlier.rejected);
      }
    }
    if (plan->parts.empty())
      throw InputError({skeleton.source}, "the skeleton has no edge with a length",
                       "Give at least two connected nodes at different places.");
    build_parts(std::move(*plan), settings, model, round == 0 ? progress : nullptr);
  }
  check_cell_count(static_cast<double>(model.n_cells), skeleton, options);
  return model;
}

Model build_model(const Skeleton &skeleton, const MeshOptions &options, const Progress &progress)
{
  if (const std::optional<OptionFault> fault = find_fault(options))
    throw InputError({"options"}, fault->cause, fault->remedy);
  return update_model({options, SectionLayout(options), {}, {}, {}}, {}, skeleton, progress);
}

} // namespace plant_diffusion::model
