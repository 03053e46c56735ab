#include <plant_diffusion/base/error.h>
#include <plant_diffusion/model/draft.h>
#include <plant_diffusion/model/section_spacing.h>
#include <plant_diffusion/skeleton/branch_graph.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// The centerlines are sampled by the radius, so this bounds their time and memory.
constexpr double max_length_in_radii = 5e7;

void check_nodes(const Skeleton &skeleton)
{
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
  {
    const SkeletonNode &node = skeleton.nodes[i];
    const auto refuse = [&](const char *cause, const char *remedy)
    { throw InputError({skeleton.source}, "node " + std::to_string(node.id) + cause, remedy); };
    if (node.parent < -1 || node.parent >= static_cast<int>(i))
      refuse(" does not come after its parent", "Order the nodes so that parents come first.");
    if (!node.position.allFinite())
      refuse(" has a coordinate that is not a number", "Correct or remove the node.");
    if (!(node.radius > 1e-30 && node.radius < 1e30))
      refuse(" has no usable radius",
             "Give it a radius above 0, or set Skeleton/Radius for the whole plant.");
    if (node.radius < 1e-12 * node.position.norm())
      refuse(" has a radius too small to tell apart at its coordinates",
             "Move the plant nearer to the origin, or check the unit of the radii.");
  }
}

/// Refuses what would be too large, from an estimate made before anything is allocated.
void check_size(const Skeleton &skeleton, const MeshOptions &options, const SectionLayout &layout)
{
  double n_slices = 0, n_radii = 0;
  for (const SkeletonNode &node : skeleton.nodes)
    if (node.parent >= 0)
    {
      const SkeletonNode &parent = skeleton.nodes[node.parent];
      const double length = (node.position - parent.position).norm();
      const double radius = 0.5 * (node.radius + std::min(node.radius, parent.radius));
      n_slices += length / straight_spacing(radius, options.grid);
      n_radii += length / radius;
    }
  const double n_cells =
      n_slices * static_cast<double>(layout.n_around * (layout.n_radial - 1) + layout.core_cells.size());
  const auto rounded = [](double value) { return std::to_string(std::llround(std::min(value, 9e18))); };
  if (!(n_cells <= static_cast<double>(options.grid.max_cells)))
    throw InputError({skeleton.source},
                     "the mesh would have about " + rounded(n_cells) + " cells, above the limit of " +
                         std::to_string(options.grid.max_cells),
                     "Check that the radii and Mesh/Axial spacing are in the unit of the "
                     "coordinates, choose a coarser grid, or raise Limits/Cells.");
  if (!(n_radii <= max_length_in_radii))
    throw InputError({skeleton.source}, "the branches are " + rounded(n_radii) + " radii long in all",
                     "Check that the radii are in the unit of the coordinates; Skeleton/Radius "
                     "scale converts them.");
}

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

/// The parts that have been built, by their plans.
class PartStore
{
public:
  explicit PartStore(BuildSettings settings) : settings(std::move(settings)) {}

  void add(const std::vector<PlacedPart> &parts, bool kept)
  {
    for (const PlacedPart &placed : parts)
      known.emplace(hash_plan(*placed.plan), Entry{placed.part, placed.plan, kept});
  }

  PlacedPart find_or_build(PartPlan plan)
  {
    const std::size_t hash = hash_plan(plan);
    auto [entry, end] = known.equal_range(hash);
    while (entry != end && !give_same_part(plan, *entry->second.plan))
      ++entry;
    PlacedPart placed;
    if (entry == end)
    {
      auto part = std::make_shared<const Part>(build_part(plan, settings));
      entry = known.emplace(hash, Entry{part, std::make_shared<const PartPlan>(std::move(plan)), false});
    }
    placed.part = entry->second.part;
    placed.plan = entry->second.plan;
    placed.kept = entry->second.kept;
    return placed;
  }

private:
  struct Entry
  {
    std::shared_ptr<const Part> part;
    std::shared_ptr<const PartPlan> plan;
    bool kept;
  };

  BuildSettings settings;
  std::unordered_multimap<std::size_t, Entry> known;
};

void place_parts(std::vector<PartPlan> plans, PartStore &store, Model &model,
                 const std::function<void(double)> &progress)
{
  model.parts.clear();
  model.parts.reserve(plans.size());
  model.n_vertices = model.n_cells = model.n_sections = 0;
  for (PartPlan &plan : plans)
  {
    const int parent = plan.parent, joint = plan.parent_joint;
    PlacedPart &placed = model.parts.emplace_back(store.find_or_build(std::move(plan)));
    placed.parent = parent;
    placed.parent_tube = parent < 0 ? -1 : model.parts[parent].part->joint_tubes[joint];
    placed.first_vertex = std::exchange(model.n_vertices, model.n_vertices + placed.part->n_vertices);
    placed.first_cell = std::exchange(model.n_cells, model.n_cells + placed.part->n_cells);
    placed.first_section = std::exchange(model.n_sections, model.n_sections + placed.part->sections.size());
    if (progress)
      progress(static_cast<double>(model.parts.size()) / static_cast<double>(plans.size()));
  }
}

/// A joint holds a tube in place. Bans those of each very poor part, and returns whether any.
bool ban_joints(Model &model, std::vector<Vector3> &banned)
{
  const std::size_t n_before = banned.size();
  for (const PlacedPart &placed : model.parts)
    if (placed.part->quality <= 0.75 * model.options.grid.target_quality)
    {
      model.rejected.push_back(placed);
      for (const Limb &limb : placed.plan->limbs)
        for (const std::optional<Joint> &joint : {limb.start, limb.end})
          if (joint)
            banned.push_back(joint->position);
    }
  return banned.size() > n_before;
}
} // namespace

Model build_model(const Skeleton &skeleton, const MeshOptions &options, const Model *earlier,
                  const std::function<void(double)> &progress)
{
  if (const std::optional<OptionFault> fault = find_fault(options))
    throw InputError({"options"}, fault->cause, fault->remedy);
  Model model{options, SectionLayout(options), {}, {}, {}};
  check_nodes(skeleton);
  check_size(skeleton, options, model.layout);

  PartStore store({options, model.layout, quantile_edges(skeleton, options.centerline.n_length_bins)});
  // Length bins tie each branch to all others, so nothing can be kept with them.
  if (earlier && options.centerline.n_length_bins == 0)
  {
    store.add(earlier->parts, true);
    store.add(earlier->rejected, false);
  }
  std::vector<Vector3> banned;
  for (int round = 0; round == 0 || (round < 3 && ban_joints(model, banned)); ++round)
  {
    model.repairs.clear();
    std::vector<PartPlan> plans = plan_parts(skeleton, options.centerline, banned, model.repairs);
    if (plans.empty())
      throw InputError({skeleton.source}, "the skeleton has no edge with a length",
                       "Give at least two connected nodes at different places.");
    place_parts(std::move(plans), store, model, round == 0 ? progress : nullptr);
  }
  return model;
}

std::vector<Vector3> section_points(const SectionLayout &layout, const Part &part, int section)
{
  const Section &at = part.sections[section];
  return at.points.empty() ? layout.evaluate(part.tubes[at.tube].volume, at.u) : at.points;
}

bool is_open(const SectionLayout &layout, const Section &section, int column)
{
  return std::any_of(section.openings.begin(), section.openings.end(), [&](const Opening &opening)
                     { return (column - opening.column + layout.n_around) % layout.n_around < layout.width; });
}

int n_owned_vertices(const SectionLayout &layout, const Part &part, int section, int line)
{
  const Section &at = part.sections[section];
  if ((section == 0 && part.tubes[0].start == TubeEnd::joint) ||
      (!at.glue.empty() && at.glue[line].section >= 0))
    return 0;
  if (line >= layout.n_around)
    return 1;
  for (const Opening &opening : at.openings)
    if (const int x = (line - opening.column + layout.n_around) % layout.n_around;
        opening.row > 0 && x > 0 && x < layout.width)
      return layout.solid ? 1 : 0;
  return layout.n_radial;
}
} // namespace plant_diffusion
