#include "model/plan/joints.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the axis, unless they name another.

/// The distance between joints on an axis that is to grow. Shorter parts keep more cells in an
/// update, but each joint pins the centerline to the polyline.
constexpr double growth_spacing = 5;
/// The same on any other axis, which bounds the memory that one part takes to build.
constexpr double max_spacing = 500;
/// Joints keep this far from the start and the tip of an axis, so that their probes lie on it.
constexpr double start_clearance = 3, tip_clearance = 2.5;
/// A joint this near to a banned position is the banned one.
constexpr double ban_tolerance = 1e-3;

/// Around a joint the polyline is probed this many times each way, this far apart. That covers the
/// length over which a fit could round a bend or a change of radius, which the joint would prevent.
constexpr int n_probes = 3;
constexpr double probe_spacing = 0.8;
/// The share by which a probe's radius may differ from the joint's.
constexpr double max_radius_change = 0.25;
/// The angle between the chords to the outer probes, in radians, and the least share of their arc
/// length that the two span together, which a zigzag lacks.
constexpr double max_kink = 0.35, min_straightness = 0.93;
/// Opening a hairpin takes room too: this far away the polyline may have turned by this angle.
constexpr double hairpin_distance = 4, max_hairpin_turn = 1.2;
/// The weight of each neighbouring probe in the joint's position, which damps noise as a fit does.
constexpr double neighbour_weight = 0.25;

/// The length beyond a fork's pruning that stays free of joints, since the fork may become grafts.
constexpr double fork_clearance = 3;
/// The same beyond a lateral's anchor, in its own radii plus its host's: the room for its collar,
/// and for the way back to the skeleton from a patch that was moved.
constexpr double collar_clearance = 4, moved_patch_clearance = 2;
/// Grafts within this length of each other are a crowd, and push each other along the host.
constexpr double crowd_reach = 3;
/// The room on either side of a graft: a fixed length, one for each graft of its crowd, and one in
/// radii of the lateral, whose base may lean and slide.
constexpr double graft_clearance = 0.3, clearance_per_graft = 0.7, base_clearance = 2.7;

struct Interval
{
  double from, to;
};

/// A joint at `s`, if the polyline is straight and even enough around it.
std::optional<Joint> try_joint(const spline::Polyline &polyline, double s)
{
  const double radius = polyline.at(s).radius;
  std::array<Vector3, 2 * n_probes + 1> probes;
  for (int i = -n_probes; i <= n_probes; ++i)
  {
    const spline::PolylinePoint probe = polyline.at(s + probe_spacing * i * radius);
    if (std::abs(probe.radius - radius) > max_radius_change * radius)
      return {};
    probes[n_probes + i] = probe.position;
  }
  const Vector3 &middle = probes[n_probes];
  const Vector3 back = middle - probes.front(), on = probes.back() - middle;
  constexpr double probed_length = 2 * n_probes * probe_spacing;
  const bool is_straight = spline::angle_between(back, on) <= max_kink &&
                           (back + on).norm() >= min_straightness * probed_length * radius;
  const auto turns_back = [&](const Vector3 &chord, double distance)
  {
    return spline::angle_between(chord, polyline.direction(s + distance * radius, radius)) >
           max_hairpin_turn;
  };
  if (!is_straight || turns_back(back, -hairpin_distance) || turns_back(on, hairpin_distance))
    return {};
  const Vector3 bow = (probes[n_probes - 1] - middle) + (probes[n_probes + 1] - middle);
  return Joint{middle + neighbour_weight * bow, spline::make_frame((back + on).normalized()),
               radius};
}

/// The intervals of an axis that its junctions may change, in order.
std::vector<Interval> busy_intervals(const std::vector<Axis> &axes, int index,
                                     const std::vector<Fork> &forks, double fork_cut)
{
  const Axis &axis = axes[index];
  const auto radius = [&axis](double s) { return axis.polyline.at(s).radius; };
  std::vector<Interval> busy;
  if (const Attachment &a = axis.attachment; a.host >= 0)
    busy.push_back(
        {0, std::max(fork_cut + fork_clearance * radius(fork_cut),
                     a.anchor + collar_clearance * radius(a.anchor) +
                         moved_patch_clearance * axes[a.host].polyline.at(a.foot).radius)});
  for (const Fork &fork : forks)
    busy.push_back({fork.before - fork_clearance * radius(fork.before),
                    fork.after + fork_clearance * radius(fork.after)});
  const auto foot = [&](std::size_t k) { return axes[axis.laterals[k]].attachment.foot; };
  for (std::size_t k = 0, low = 0, high = 0; k < axis.laterals.size(); ++k)
  {
    const double s = foot(k), r = radius(s);
    while (foot(low) < s - crowd_reach * r)
      ++low;
    while (high < axis.laterals.size() && foot(high) <= s + crowd_reach * r)
      ++high;
    const Axis &lateral = axes[axis.laterals[k]];
    const double lateral_radius = lateral.polyline.at(lateral.attachment.anchor).radius;
    const double margin =
        (graft_clearance + clearance_per_graft * static_cast<double>(high - low)) * r +
        base_clearance * std::min(lateral_radius, r);
    busy.push_back({s - margin, s + margin});
  }
  std::sort(busy.begin(), busy.end(),
            [](const Interval &a, const Interval &b) { return a.from < b.from; });
  return busy;
}

/// One joint halfway between two groups of junctions, and more on a very long interval. For growth
/// they follow each other closely from the start of each free interval instead, so that a longer
/// branch keeps the ones that it has.
std::vector<Cut> cut_free_intervals(const spline::Polyline &polyline, std::vector<Interval> busy,
                                    bool for_growth, const std::vector<Vector3> &banned)
{
  const double spacing = for_growth ? growth_spacing : max_spacing;
  const double last = polyline.length() - tip_clearance * polyline.points.back().radius;
  busy.push_back({HUGE_VAL, HUGE_VAL});
  std::vector<Cut> cuts;
  double from = 0;
  for (const Interval &next : busy)
  {
    const double to = std::min(next.from, last), radius = polyline.at(from).radius;
    double s = from + spacing * radius;
    if (for_growth)
      s = std::max(from, start_clearance * polyline.points[0].radius);
    else if (from > 0 && next.from < last)
      s = std::min(s, 0.5 * (from + to));
    while (from <= s && s <= to)
    {
      const std::optional<Joint> joint = try_joint(polyline, s);
      const auto is_here = [&](const Vector3 &x)
      { return (x - joint->position).norm() < ban_tolerance * joint->radius; };
      if (joint && std::none_of(banned.begin(), banned.end(), is_here))
        cuts.push_back({s, *joint});
      s += (joint ? spacing : 1) * polyline.at(s).radius;
    }
    from = std::max(from, next.to);
  }
  return cuts;
}
} // namespace

std::vector<std::vector<Cut>> place_joints(const std::vector<Axis> &axes,
                                           const std::vector<std::vector<Fork>> &forks,
                                           const CenterlineOptions &options,
                                           const std::vector<Vector3> &banned)
{
  std::vector<std::vector<Cut>> cuts(axes.size());
  // An axis that is fitted whole, or counted by its length, has no joints.
  if (options.strategy != Strategy::global || options.n_length_bins > 0)
    return cuts;
  std::vector<double> fork_cut(axes.size(), 0);
  for (const auto &of_axis : forks)
    for (const Fork &fork : of_axis)
      for (const Fork::Lateral &lateral : fork.laterals)
        fork_cut[lateral.axis] = lateral.cut;
  for (int i = 0; i < static_cast<int>(axes.size()); ++i)
    if (axes[i].is_meshed())
      cuts[i] = cut_free_intervals(axes[i].polyline, busy_intervals(axes, i, forks[i], fork_cut[i]),
                                   options.for_growth, banned);
  return cuts;
}
} // namespace plant_diffusion::model
