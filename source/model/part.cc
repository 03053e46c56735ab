#include "tune.h"
#include <cstdio>
#include <plant_diffusion/model/draft.h>
#include <plant_diffusion/model/optimizer.h>

#include <algorithm>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// The cells of a part with one layer across the wall. Splitting a valid cell gives valid cells,
/// so this is all that needs optimising, whatever the number of radial vertices.
struct CoarseMesh : MovableMesh
{
  /// Where the slice of each cell starts.
  std::vector<int> section_of_cell;
};

/// The index in a coarse mesh of a line's inner or outer point, where its owner has it.
int point_index(const SectionLayout &layout, const Part &part, LineRef ref, bool outer)
{
  if (const auto &glue = part.sections[ref.section].glue; !glue.empty() && glue[ref.line].section >= 0)
    ref = glue[ref.line];
  return ref.section * layout.n_points + (outer ? layout.outer(ref.line) : ref.line);
}

CoarseMesh make_coarse_mesh(const SectionLayout &layout, const Part &part)
{
  CoarseMesh mesh;
  mesh.points.reserve(part.sections.size() * layout.n_points);
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
  {
    const Section &section = part.sections[k];
    const Tube &tube = part.tubes[section.tube];
    const std::vector<Vector3> points = section_points(layout, part, k);
    mesh.points.insert(mesh.points.end(), points.begin(), points.end());
    const bool is_last = k == tube.last_section();
    const bool held = k == 0 || (is_last && tube.end == TubeEnd::joint);
    mesh.leash.resize(mesh.points.size(), held ? 0 : section.radius);
    if (is_last)
      continue;

    const auto add = [&](const std::array<int, 4> &lines, const std::array<bool, 4> &outer)
    {
      std::array<int, 8> &cell = mesh.cells.emplace_back();
      for (int v = 0; v < 8; ++v)
        cell[v] = point_index(layout, part, {k + v / 4, lines[v % 4]}, outer[v % 4]);
      mesh.section_of_cell.push_back(k);
    };
    for (int j = 0; j < layout.n_around; ++j)
      if (!is_open(layout, section, j))
        add({j, j, layout.next(j), layout.next(j)}, {false, true, true, false});
    for (const std::array<int, 4> &lines : layout.core_cells)
      add(lines, {});
  }
  return mesh;
}

/// Stores the sections in which a point has moved, and gives glued lines their owner's points.
void store_points(const SectionLayout &layout, const CoarseMesh &mesh,
                  const std::vector<Vector3> &before, Part &part)
{
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
  {
    Section &section = part.sections[k];
    const auto first = mesh.points.begin() + k * layout.n_points, last = first + layout.n_points;
    if (!std::equal(first, last, before.begin() + k * layout.n_points))
      section.points.assign(first, last);
    for (int line = 0; line < static_cast<int>(section.glue.size()); ++line)
    {
      section.points[line] = mesh.points[point_index(layout, part, {k, line}, false)];
      if (line < layout.n_around)
        section.points[layout.outer(line)] = mesh.points[point_index(layout, part, {k, line}, true)];
    }
  }
}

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
    if (detail.start_fork >= 0 && u < detail.line.u.front() + reach)
      charge(detail.start_fork, k);
    if (detail.end_fork >= 0 && u > detail.line.u.back() - reach)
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

  double least() const { return *std::min_element(quality.begin(), quality.end()); }
};

Attempt attempt(const PartPlan &plan, const std::vector<int> &cautions, const BuildSettings &settings)
{
  Attempt result{cautions, draft_part(plan, cautions, settings), {}, {}};
  result.part = assemble_part(plan, result.draft, settings);
  CoarseMesh mesh = make_coarse_mesh(settings.layout, result.part);
  const std::vector<Vector3> before = mesh.points;
  const std::vector<double> quality = optimize(mesh, settings.options.grid.target_quality);
  store_points(settings.layout, mesh, before, result.part);
  std::vector<double> slices(result.part.sections.size(), 1);
  for (std::size_t c = 0; c < quality.size(); ++c)
    slices[mesh.section_of_cell[c]] = std::min(slices[mesh.section_of_cell[c]], quality[c]);
  result.quality = blame(result.draft, result.part, slices, settings.layout);
  if (TUNE(debug, 0) > 0)
    for (std::size_t k = 0; k < slices.size(); ++k)
      if (slices[k] < TUNE(debug, 0))
      {
        const auto &s = result.part.sections[k];
        const auto &t = result.part.tubes[s.tube];
        const int limb = result.draft.details[s.tube].limb;
        std::printf("  node %ld limb %d/%zu caution %d tube %d ends %d%d row %d/%d collar %d open %zu u %.2f/%.2f r %.3g q %.3f\n", s.node, limb, cautions.size(), cautions[limb], s.tube, int(t.start), int(t.end), int(k) - t.first_section, t.n_sections, t.n_collar_sections, s.openings.size(), s.u / s.radius, result.draft.details[s.tube].line.u.back() / s.radius, s.radius, slices[k]);
      }
  return result;
}

/// The laterals of a fork join it together or not at all.
void dissolve_broken_forks(const PartPlan &plan, std::vector<int> &cautions)
{
  for (const Fork &fork : plan.forks)
    if (std::any_of(fork.laterals.begin(), fork.laterals.end(),
                    [&](const Fork::Lateral &lateral) { return cautions[lateral.stem] != as_fork; }))
      for (const Fork::Lateral &lateral : fork.laterals)
        cautions[lateral.stem] = std::max(cautions[lateral.stem], 0);
}
} // namespace

Part build_part(const PartPlan &plan, const BuildSettings &settings)
{
  const double target = settings.options.grid.target_quality;
  const std::size_t n = plan.limbs.size();
  std::vector<int> cautions(n, 0);
  for (const Fork &fork : plan.forks)
    for (const Fork::Lateral &lateral : fork.laterals)
      cautions[lateral.stem] = as_fork;

  Attempt best = attempt(plan, cautions, settings);
  std::vector<double> quality = best.quality, best_of_limb = quality;
  std::vector<int> best_cautions = cautions;
  const auto try_cautions = [&]
  {
    dissolve_broken_forks(plan, cautions);
    Attempt next = attempt(plan, cautions, settings);
    quality = next.quality;
    if (next.least() > best.least())
      best = std::move(next);
  };
  for (int round = 0; round < TUNE(rounds, 6) && best.least() <= target; ++round)
  {
    const std::vector<int> before = cautions;
    for (std::size_t limb = 0; limb < n; ++limb)
      if (quality[limb] <= target && cautions[limb] < max_caution)
        ++cautions[limb];
    if (cautions == before)
      break;
    try_cautions();
    for (std::size_t limb = 0; limb < n; ++limb)
      if (cautions[limb] != before[limb] && quality[limb] > best_of_limb[limb])
      {
        best_of_limb[limb] = quality[limb];
        best_cautions[limb] = cautions[limb];
      }
  }
  // Where no caution reached the target, each limb goes back to the one that served it best.
  if (best.least() <= target && best_cautions != cautions && best_cautions != best.cautions)
  {
    cautions = best_cautions;
    try_cautions();
  }

  Part &part = best.part;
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
