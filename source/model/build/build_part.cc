#include "model/build/build_part.h"
#include "model/build/assembly.h"
#include "model/build/collisions.h"
#include "model/build/description.h"
#include "model/build/necks.h"

#include <algorithm>
#include <numeric>

namespace plant_diffusion::model
{
namespace
{
/// A poor slice within this many radii of a fork is put down to the fork.
constexpr double fork_reach = 2;
/// The fault of an axis is the square of its shortfall from the target quality, in this unit.
constexpr double unit_shortfall = 0.05;
/// To that comes a fault for any shortfall or neck, which outweighs a collision. An invalid cell
/// weighs more than all else.
constexpr double miss_fault = 2.5, collision_fault = 1, invalid_cell_fault = 1e6;
/// Cells below this share of the target are barely valid, which is worse than any neck.
constexpr double barely_valid_share = 0.5, barely_valid_fault = 1e3;
/// A collar or the arm of a fork with less than this share of its section is a fault, as a
/// shortfall of quality is.
constexpr double least_neck = 0.88;
/// With a lower target a pinched fork stays, since nothing would keep the cells of its grafts good.
constexpr double min_target_for_fork_necks = 0.3;
/// With more lines around than this, moving single points mends less, while a retry costs more. So
/// only cells below this share of the target count as a fault there.
constexpr int max_lines_for_whole_target = 64;
constexpr double fine_grid_share = 0.75;
/// Enough to take an axis through all fallback levels, and for neighbours that this upsets to
/// follow.
constexpr int max_retries = 6;

/// The least quality that is no reason for a retry.
double accepted_quality(const BuildSettings &settings)
{
  const bool is_fine = settings.layout.n_around > max_lines_for_whole_target;
  return (is_fine ? fine_grid_share : 1) * settings.options.grid.target_quality;
}

/// The host's section at which the patch of a grafted tube starts.
int first_patch_section(const SectionLayout &layout, const Part &part, const Tube &tube)
{
  const Section &rim = part.sections[tube.first_section];
  return rim.glue[layout.graded(rim.grade).line_at(0, 0)].section;
}

bool is_near_start_fork(const TubeDetail &detail, const Section &section)
{
  return detail.start_fork >= 0 &&
         section.u < detail.centerline.u.front() + fork_reach * section.radius;
}

bool is_near_end_fork(const TubeDetail &detail, const Section &section)
{
  return detail.end_fork >= 0 &&
         section.u > detail.centerline.u.back() - fork_reach * section.radius;
}

/// For each axis, the least quality of the slices that its fallback level can mend.
std::vector<double> quality_by_axis(const PartVolumes &volumes, const Part &part,
                                    const std::vector<double> &slices, const SectionLayout &layout)
{
  std::vector<double> result(volumes.grafts.size(), 1);
  std::vector<bool> assigned(slices.size(), false);
  const auto assign = [&](int axis, int section)
  {
    result[axis] = std::min(result[axis], slices[section]);
    assigned[section] = true;
  };
  for (std::size_t t = 0; t < part.tubes.size(); ++t)
    if (const Tube &tube = part.tubes[t]; tube.start == TubeEnd::graft)
    {
      const int first = first_patch_section(layout, part, tube),
                n_rows = layout.graded(part.sections[tube.first_section].grade).height;
      for (int k = first - 1; k <= first + n_rows; ++k)
        assign(volumes.details[t].axis, k);
    }
  for (int k = 0; k < static_cast<int>(slices.size()); ++k)
  {
    const Section &section = part.sections[k];
    const TubeDetail &detail = volumes.details[section.tube];
    // A fork that leaves too little room for the patches beside it has to give way.
    const bool squeezed = detail.patches.squeezed && !section.openings.empty();
    if ((squeezed && detail.start_fork >= 0) || is_near_start_fork(detail, section))
      assign(detail.start_fork, k);
    if ((squeezed && detail.end_fork >= 0) || is_near_end_fork(detail, section))
      assign(detail.end_fork, k);
    if (!assigned[k])
      assign(detail.axis, k);
  }
  return result;
}

/// The qualities of the slices, less as much as each neck falls short. A lateral's is marked in a
/// slice of its collar, or of its patch if that is squeezed, so that a fork beside it gives way
/// too.
std::vector<double> marked_for_necks(const PartPlan &plan, const PartVolumes &volumes,
                                     const Part &part, const BuildSettings &settings,
                                     const std::vector<double> &slices)
{
  std::vector<double> marks = slices;
  const auto mark = [&](int slice, double neck)
  {
    if (const double lack = least_neck - neck; lack > 0)
      marks[slice] =
          std::min(marks[slice], std::min(slices[slice], accepted_quality(settings)) - lack);
  };
  for (std::size_t t = 0; t < part.tubes.size(); ++t)
    if (const Tube &tube = part.tubes[t]; tube.start == TubeEnd::graft)
    {
      const PartAxis &lateral = plan.axes[volumes.details[t].axis];
      const TubeDetail &host = volumes.details[volumes.grafts[volumes.details[t].axis].host_tube];
      mark(host.patches.squeezed ? first_patch_section(settings.layout, part, tube)
                                 : tube.first_section,
           collar_neck(settings.layout, part, tube, lateral, plan.axes[lateral.attachment.host]));
    }
  if (settings.options.grid.target_quality < min_target_for_fork_necks)
    return marks;
  // The blend or the optimiser may pinch the arms of a fork, above all one between two others.
  for (int k = 0; k < static_cast<int>(slices.size()); ++k)
  {
    const Section &section = part.sections[k];
    const TubeDetail &detail = volumes.details[section.tube];
    if (section.openings.empty() &&
        (is_near_start_fork(detail, section) || is_near_end_fork(detail, section)))
      mark(k, section_share(settings.layout, part, k));
  }
  return marks;
}

/// `mark` is the quality of an axis, less the lack of its neck.
double fault_of(double quality, double mark, double accepted)
{
  const double shortfall = std::max(0.0, accepted - mark) / unit_shortfall;
  double fault = shortfall > 0 ? miss_fault + shortfall * shortfall : 0;
  if (quality < barely_valid_share * accepted)
    fault += barely_valid_fault;
  if (!(quality > 0))
    fault += invalid_cell_fault;
  return fault;
}

struct Attempt
{
  std::vector<int> levels;
  PartVolumes volumes;
  Part part;
  /// Of each axis.
  std::vector<double> quality;
  /// What is wrong with each axis, as one number that is 0 if nothing is.
  std::vector<double> faults;
  /// Of each tube; see `find_collisions`.
  std::vector<bool> collides;

  double total() const { return std::accumulate(faults.begin(), faults.end(), 0.0); }
};

Attempt attempt(const PartPlan &plan, const std::vector<int> &levels, const BuildSettings &settings)
{
  Attempt result{levels, build_volumes(plan, levels, settings), {}, {}, {}, {}};
  result.part = assemble_part(plan, result.volumes, settings);
  CoarseMesh mesh = make_coarse_mesh(settings.layout, result.part);
  const std::vector<Vector3> before = mesh.points;
  const std::vector<double> quality = optimize(mesh, settings.options.grid.target_quality);
  store_points(settings.layout, mesh, before, result.part);
  std::vector<double> slices(result.part.sections.size(), 1);
  for (std::size_t c = 0; c < quality.size(); ++c)
    slices[mesh.section_of_cell[c]] = std::min(slices[mesh.section_of_cell[c]], quality[c]);
  result.quality = quality_by_axis(result.volumes, result.part, slices, settings.layout);
  slices = marked_for_necks(plan, result.volumes, result.part, settings, slices);
  const std::vector<double> marks =
      quality_by_axis(result.volumes, result.part, slices, settings.layout);
  for (std::size_t axis = 0; axis < marks.size(); ++axis)
    result.faults.push_back(
        fault_of(result.quality[axis], marks[axis], accepted_quality(settings)));
  result.collides = find_collisions(settings.layout, result.part, mesh);
  for (std::size_t t = 0; t < result.collides.size(); ++t)
    if (result.collides[t])
      result.faults[result.volumes.details[t].axis] += collision_fault;
  return result;
}

/// The laterals of a fork join it together or not at all.
void dissolve_broken_forks(const PartPlan &plan, std::vector<int> &levels)
{
  for (const Fork &fork : plan.forks)
    if (std::any_of(fork.laterals.begin(), fork.laterals.end(),
                    [&](const Fork::Lateral &lateral) { return levels[lateral.axis] != as_fork; }))
      for (const Fork::Lateral &lateral : fork.laterals)
        levels[lateral.axis] = std::max(levels[lateral.axis], 0);
}

/// Raises the fallback level of each axis with a fault, for as long as there are any.
Attempt best_attempt(const PartPlan &plan, const BuildSettings &settings)
{
  const std::size_t n = plan.axes.size();
  std::vector<int> levels(n, 0);
  for (const Fork &fork : plan.forks)
    for (const Fork::Lateral &lateral : fork.laterals)
      levels[lateral.axis] = as_fork;

  Attempt best = attempt(plan, levels, settings);
  std::vector<double> faults = best.faults, fewest = faults, quality = best.quality;
  std::vector<int> best_levels = levels;
  for (int round = 0; round < max_retries && best.total() > 0; ++round)
  {
    const std::vector<int> before = levels;
    for (std::size_t axis = 0; axis < n; ++axis)
      if (faults[axis] > 0 &&
          may_fall_back(levels[axis], quality[axis], accepted_quality(settings)))
        ++levels[axis];
    if (levels == before)
      break;
    dissolve_broken_forks(plan, levels);
    Attempt next = attempt(plan, levels, settings);
    faults = next.faults;
    quality = next.quality;
    if (next.total() < best.total())
      best = std::move(next);
    for (std::size_t axis = 0; axis < n; ++axis)
      if (faults[axis] < fewest[axis])
      {
        fewest[axis] = faults[axis];
        best_levels[axis] = levels[axis];
      }
  }
  // Where falling back did not help, an axis returns to the lowest level that served it best.
  if (best.total() > 0 && best_levels != best.levels)
  {
    dissolve_broken_forks(plan, best_levels);
    Attempt last = attempt(plan, best_levels, settings);
    if (last.total() <= best.total())
      best = std::move(last);
  }
  return best;
}

bool has_finer_layouts(const Part &part)
{
  return std::any_of(part.sections.begin(), part.sections.end(),
                     [](const Section &section) { return section.grade > 0; });
}
} // namespace

Part build_part(const PartPlan &plan, const BuildSettings &settings)
{
  Attempt best = best_attempt(plan, settings);
  // Narrow patches can fail on a host that swells, where pushed laterals still give fair cells.
  if (best.total() >= barely_valid_fault && has_finer_layouts(best.part))
  {
    BuildSettings plain = settings;
    plain.refines_crowds = false;
    if (Attempt other = best_attempt(plan, plain); other.total() < best.total())
      best = std::move(other);
  }
  Part &part = best.part;
  part.quality = *std::min_element(best.quality.begin(), best.quality.end());
  describe_part(plan, best.volumes, settings.layout, part);
  for (std::size_t t = 0; t < part.tubes.size(); ++t)
  {
    const TubeDetail &detail = best.volumes.details[t];
    const PartAxis &axis = plan.axes[detail.axis];
    if (best.collides[t])
    {
      const spline::PolylinePoint base = axis.polyline.at(axis.attachment.anchor);
      part.collisions.push_back({base.node, base.position, "lateral_collides", base.radius});
    }
    const bool is_first = t > 0 && best.volumes.details[t - 1].axis != detail.axis;
    if (is_first && (part.tubes[t].start == TubeEnd::graft || detail.start_fork == detail.axis))
    {
      const spline::PolylinePoint foot =
          plan.axes[axis.attachment.host].polyline.at(axis.attachment.foot);
      part.junctions.push_back({axis.polyline.points[0].node, foot.position, foot.radius,
                                part.tubes[t].start, best.quality[detail.axis]});
    }
  }
  return std::move(part);
}
} // namespace plant_diffusion::model
