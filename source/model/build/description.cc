#include "model/build/description.h"

#include <algorithm>

namespace plant_diffusion::model
{
namespace
{
/// Smaller departures from the skeleton are the rounding that any smooth tube has. In radii.
constexpr double least_move = 0.5, least_thinning = 0.2, least_thickening = 0.5;
/// In radii: how far along the curve and the polyline the nearest point of the other is sought.
constexpr double search_reach = 2;

/// Reports the worst place of each run of samples that departs from the skeleton.
class RunReporter
{
public:
  RunReporter(std::vector<Repair> &repairs, const char *kind) : repairs(repairs), kind(kind) {}

  void note(const spline::PolylinePoint &point, double size, double threshold)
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

void report_departures(const spline::Polyline &polyline, const Centerline &centerline,
                       std::vector<Repair> &repairs)
{
  std::vector<Repair> thinned, thickened;
  RunReporter moves(repairs, "centerline_moved"), thinning(thinned, "radius_limited"),
      thickening(thickened, "radius_raised");
  const auto note_move = [&](const spline::PolylinePoint &point)
  {
    const double u = centerline.u_at(point.s), reach = search_reach * point.radius;
    const Vector3 fitted = centerline.curve.at(u);
    double move = (point.position - fitted).norm();
    // Sliding along the polyline is no move.
    if (move > least_move * point.radius)
      move = std::max(
          (polyline.nearest(fitted, point.s - reach, point.s + reach).position - fitted).norm(),
          (centerline.curve.at(centerline.project(point.position, u, reach)) - point.position)
              .norm());
    moves.note(point, move, least_move);
  };
  auto node = std::partition_point(polyline.points.begin(), polyline.points.end(),
                                   [&](const spline::PolylinePoint &point)
                                   { return point.s <= centerline.s.front(); });
  for (std::size_t i = 0; i < centerline.u.size(); ++i)
  {
    for (; node != polyline.points.end() && node->s < centerline.s[i]; ++node)
      note_move(*node);
    const spline::PolylinePoint point = polyline.at(centerline.s[i]);
    note_move(point);
    thinning.note(point, point.radius - centerline.radius[i], least_thinning);
    thickening.note(point, centerline.radius[i] - point.radius, least_thickening);
  }
  repairs.insert(repairs.end(), thinned.begin(), thinned.end());
  repairs.insert(repairs.end(), thickened.begin(), thickened.end());
}

/// Reports each stretch of a tube in which the wall is thinner than the user's.
void report_thinning(const PartAxis &axis, const Centerline &centerline, const Tube &tube,
                     const SectionLayout &layout, Part &part)
{
  bool in_stretch = false;
  for (int k = tube.first_section; k < tube.last_section(); ++k)
  {
    const Section &section = part.sections[k];
    const double loss =
        section.radius * (layout.graded(section.grade).inner_radius(0) - layout.inner_radius(0));
    if (loss > 0 && !in_stretch)
    {
      const spline::PolylinePoint point = axis.polyline.at(centerline.s_at(section.u));
      part.repairs.push_back({point.node, point.position, "wall_thinned", loss});
    }
    in_stretch = loss > 0;
    if (in_stretch)
      part.repairs.back().size = std::max(part.repairs.back().size, loss);
  }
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

void describe_part(const PartPlan &plan, const PartVolumes &volumes, const SectionLayout &layout,
                   Part &part)
{
  const int n_tubes = static_cast<int>(part.tubes.size());
  std::size_t next = 0, next_merged = 0;
  for (int t = 0; t < n_tubes; ++t)
  {
    const Tube &tube = part.tubes[t];
    const TubeDetail &detail = volumes.details[t];
    const PartAxis &axis = plan.axes[detail.axis];
    const auto &points = axis.polyline.points;
    if (tube.start == TubeEnd::graft)
      if (const double shift = volumes.grafts[detail.axis].collar.shift;
          shift > least_move * axis.polyline.at(axis.attachment.anchor).radius)
        part.repairs.push_back({points[0].node, points[0].position, "junction_moved", shift});
    report_departures(axis.polyline, detail.centerline, part.repairs);
    report_thinning(axis, detail.centerline, tube, layout, part);

    // A lateral's first node belongs to its parent, and the point at a joint is no node. Nodes
    // inside a fork lie on its seam.
    if (t == 0 || volumes.details[t - 1].axis != detail.axis)
    {
      next = tube.start == TubeEnd::open ? 0 : 1;
      next_merged = 0;
    }
    const bool goes_on = tube.end == TubeEnd::fork;
    const double until = goes_on ? volumes.details[t + 1].centerline.s.front() : HUGE_VAL;
    const auto place = [&](NodeId node, double s)
    {
      const bool is_end = s > detail.centerline.s.back() || s >= axis.polyline.length();
      part.places.push_back(
          place_on(part, tube, node, is_end ? tube.volume.axial.end() : detail.centerline.u_at(s)));
    };
    for (; next < points.size() - (axis.end ? 1 : 0) && points[next].s < until; ++next)
      place(points[next].node, points[next].s);
    const std::vector<MergedNode> &merged = axis.merged_nodes;
    for (; next_merged < merged.size() && merged[next_merged].s < until; ++next_merged)
      place(merged[next_merged].node, merged[next_merged].s);
  }
}
} // namespace plant_diffusion::model
