#include "model/build/coarse_mesh.h"
#include "model/build/draft.h"

#include <algorithm>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// For each limb, the least quality of the slices that its caution can mend.
std::vector<double> blame(const Draft &draft, const Part &part, const std::vector<double> &slices,
                          const SectionLayout &layout)
{
  std::vector<double> result(draft.grafts.size(), 1);
  std::vector<bool> explained(slices.size(), false);
  const auto charge = [&](int limb, int section)
  {
    result[limb] = std::min(result[limb], slices[section]);
    explained[section] = true;
  };
  for (std::size_t t = 0; t < part.tubes.size(); ++t)
    if (const Tube &tube = part.tubes[t]; tube.start == TubeEnd::graft)
    {
      const int first = part.sections[tube.first_section].glue[layout.line_at(0, 0)].section;
      for (int k = first - 1; k <= first + layout.height; ++k)
        charge(draft.details[t].limb, k);
    }
  for (int k = 0; k < static_cast<int>(slices.size()); ++k)
  {
    const Section &section = part.sections[k];
    const TubeDraft &detail = draft.details[section.tube];
    const double u = section.u, reach = 2 * section.radius;
    // A fork that leaves too little room for the patches beside it has to give way.
    const bool squeezed = detail.patches.squeezed && !section.openings.empty();
    if (detail.start_fork >= 0 && (squeezed || u < detail.line.u.front() + reach))
      charge(detail.start_fork, k);
    if (detail.end_fork >= 0 && (squeezed || u > detail.line.u.back() - reach))
      charge(detail.end_fork, k);
    if (!explained[k])
      charge(detail.limb, k);
  }
  return result;
}

struct Attempt
{
  std::vector<int> cautions;
  Draft draft;
  Part part;
  /// Of each limb.
  std::vector<double> quality;
  /// What is wrong with each limb, as one number that is 0 if nothing is. A collision weighs as
  /// much as a scaled Jacobian 0.05 short of the target.
  std::vector<double> faults;

  double total() const { return std::accumulate(faults.begin(), faults.end(), 0.0); }
};

Attempt attempt(const PartPlan &plan, const std::vector<int> &cautions,
                const BuildSettings &settings)
{
  Attempt result{cautions, draft_part(plan, cautions, settings), {}, {}, {}};
  result.part = assemble_part(plan, result.draft, settings);
  CoarseMesh mesh = make_coarse_mesh(settings.layout, result.part);
  const std::vector<Vector3> before = mesh.points;
  const std::vector<double> quality = optimize(mesh, settings.options.grid.target_quality);
  store_points(settings.layout, mesh, before, result.part);
  std::vector<double> slices(result.part.sections.size(), 1);
  for (std::size_t c = 0; c < quality.size(); ++c)
    slices[mesh.section_of_cell[c]] = std::min(slices[mesh.section_of_cell[c]], quality[c]);
  result.quality = blame(result.draft, result.part, slices, settings.layout);
  for (const double least : result.quality)
  {
    const double shortfall = std::max(0.0, settings.options.grid.target_quality - least) / 0.05;
    result.faults.push_back(shortfall * shortfall + (least > 0 ? 0 : 1e6));
  }
  const std::vector<bool> collides = find_collisions(settings.layout, result.part, mesh);
  for (std::size_t t = 0; t < collides.size(); ++t)
    result.faults[result.draft.details[t].limb] += collides[t] ? 1 : 0;
  return result;
}

/// The laterals of a fork join it together or not at all.
void dissolve_broken_forks(const PartPlan &plan, std::vector<int> &cautions)
{
  for (const Fork &fork : plan.forks)
    if (std::any_of(fork.laterals.begin(), fork.laterals.end(),
                    [&](const Fork::Lateral &lateral)
                    { return cautions[lateral.stem] != as_fork; }))
      for (const Fork::Lateral &lateral : fork.laterals)
        cautions[lateral.stem] = std::max(cautions[lateral.stem], 0);
}

/// Raises the caution of each limb with a fault, for as long as there are any.
Attempt best_attempt(const PartPlan &plan, const BuildSettings &settings)
{
  const std::size_t n = plan.limbs.size();
  std::vector<int> cautions(n, 0);
  for (const Fork &fork : plan.forks)
    for (const Fork::Lateral &lateral : fork.laterals)
      cautions[lateral.stem] = as_fork;

  Attempt best = attempt(plan, cautions, settings);
  std::vector<double> faults = best.faults, fewest = faults;
  std::vector<int> best_cautions = cautions;
  for (int round = 0; round < 6 && best.total() > 0; ++round)
  {
    const std::vector<int> before = cautions;
    for (std::size_t limb = 0; limb < n; ++limb)
      if (faults[limb] > 0 && cautions[limb] < max_caution)
        ++cautions[limb];
    if (cautions == before)
      break;
    dissolve_broken_forks(plan, cautions);
    Attempt next = attempt(plan, cautions, settings);
    faults = next.faults;
    if (next.total() < best.total())
      best = std::move(next);
    for (std::size_t limb = 0; limb < n; ++limb)
      if (faults[limb] < fewest[limb])
      {
        fewest[limb] = faults[limb];
        best_cautions[limb] = cautions[limb];
      }
  }
  // Where more caution did not help, a limb goes back to the least that served it best.
  if (best.total() > 0 && best_cautions != best.cautions)
  {
    dissolve_broken_forks(plan, best_cautions);
    Attempt last = attempt(plan, best_cautions, settings);
    if (last.total() <= best.total())
      best = std::move(last);
  }
  return best;
}
} // namespace

Part build_part(const PartPlan &plan, const BuildSettings &settings)
{
  Attempt best = best_attempt(plan, settings);
  Part &part = best.part;
  part.quality = *std::min_element(best.quality.begin(), best.quality.end());
  describe_part(plan, best.draft, part);
  for (std::size_t t = 0; t < part.tubes.size(); ++t)
  {
    const TubeDraft &detail = best.draft.details[t];
    const Limb &limb = plan.limbs[detail.limb];
    const bool is_first = t > 0 && best.draft.details[t - 1].limb != detail.limb;
    if (is_first && (part.tubes[t].start == TubeEnd::graft || detail.start_fork == detail.limb))
    {
      const PathPoint foot = plan.limbs[limb.attachment.host].path.at(limb.attachment.foot);
      part.junctions.push_back({limb.path.points[0].node, foot.position, foot.radius,
                                part.tubes[t].start, best.quality[detail.limb]});
    }
  }
  return std::move(part);
}
} // namespace plant_diffusion
