#include "model/build/draft.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// Smaller departures from the skeleton are the rounding that any smooth tube has. In radii.
constexpr double least_move = 0.5, least_thinning = 0.2;

/// Reports the worst place of each run of samples that departs from the skeleton.
class RunReporter
{
public:
  RunReporter(std::vector<Repair> &repairs, const char *kind) : repairs(repairs), kind(kind) {}

  void note(const PathPoint &point, double size, double threshold)
  {
    const bool departs = size > threshold * point.radius;
    if (departs && !in_run)
      repairs.emplace_back();
    if (departs && size > repairs.back().size)
      repairs.back() = {point.node, point.position, kind, size};
    in_run = departs;
  }

private:
  std::vector<Repair> &repairs;
  const char *kind;
  bool in_run = false;
};

void report_departures(const Path &path, const Centerline &line, std::vector<Repair> &repairs)
{
  std::vector<Repair> thinned;
  RunReporter moves(repairs, "centerline_moved"), radii(thinned, "radius_limited");
  const auto note_move = [&](const PathPoint &point)
  {
    const double u = line.u_at(point.s), reach = 2 * point.radius;
    const Vector3 fitted = line.curve.at(u);
    double move = (point.position - fitted).norm();
    // Sliding along the path is no move.
    if (move > least_move * point.radius)
      move = std::max(
          (path.nearest(fitted, point.s - reach, point.s + reach).position - fitted).norm(),
          (line.curve.at(line.project(point.position, u, reach)) - point.position).norm());
    moves.note(point, move, least_move);
  };
  auto node =
      std::partition_point(path.points.begin(), path.points.end(),
                           [&](const PathPoint &point) { return point.s <= line.s.front(); });
  for (std::size_t i = 0; i < line.u.size(); ++i)
  {
    for (; node != path.points.end() && node->s < line.s[i]; ++node)
      note_move(*node);
    const PathPoint point = path.at(line.s[i]);
    note_move(point);
    radii.note(point, point.radius - line.radius[i], least_thinning);
  }
  repairs.insert(repairs.end(), thinned.begin(), thinned.end());
}

NodePlace place_on(const Part &part, const Tube &tube, NodeId node, double u)
{
  const auto first = part.sections.begin() + tube.first_section;
  const auto after =
      std::partition_point(first + tube.n_collar_sections + 1, first + tube.n_sections - 1,
                           [u](const Section &section) { return section.u < u; });
  const double z = (u - (after - 1)->u) / (after->u - (after - 1)->u);
  return {node, static_cast<int>(after - 1 - part.sections.begin()), std::clamp(z, 0.0, 1.0)};
}
} // namespace

void describe_part(const PartPlan &plan, const Draft &draft, Part &part)
{
  const int n_tubes = static_cast<int>(part.tubes.size());
  std::size_t next = 0;
  for (int t = 0; t < n_tubes; ++t)
  {
    const Tube &tube = part.tubes[t];
    const TubeDraft &detail = draft.details[t];
    const Limb &limb = plan.limbs[detail.limb];
    const auto &points = limb.path.points;
    if (tube.start == TubeEnd::graft)
      if (const double shift = draft.grafts[detail.limb].collar.shift;
          shift > least_move * limb.path.at(limb.attachment.anchor).radius)
        part.repairs.push_back({points[0].node, points[0].position, "junction_moved", shift});
    report_departures(limb.path, detail.line, part.repairs);

    // A lateral's first node belongs to its parent, and the point at a joint is no node. Nodes
    // inside a fork lie on its seam.
    if (t == 0 || draft.details[t - 1].limb != detail.limb)
      next = tube.start == TubeEnd::open ? 0 : 1;
    const bool goes_on = tube.end == TubeEnd::fork;
    const double until = goes_on ? draft.details[t + 1].line.s.front() : HUGE_VAL;
    for (; next < points.size() - (limb.end ? 1 : 0) && points[next].s < until; ++next)
    {
      const double s = points[next].s;
      const bool is_end = s > detail.line.s.back() || next + 1 == points.size();
      part.places.push_back(place_on(part, tube, points[next].node,
                                     is_end ? tube.volume.axial.end() : detail.line.u_at(s)));
    }
  }
}
} // namespace plant_diffusion
