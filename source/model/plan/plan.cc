#include "model/plan/plan.h"
#include "model/plan/attachment.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// The length of the pieces of a free branch that is to grow, in radii.
constexpr double growth_piece = 5;
/// The same for any other, which bounds the memory that one part takes to build.
constexpr double longest_piece = 500;

struct Interval
{
  double from, to;
};

struct Cut
{
  double s;
  Joint joint;
};

/// A joint at `s`, if the polyline is straight and even enough around it.
std::optional<Joint> try_joint(const spline::Polyline &polyline, double s)
{
  const double radius = polyline.at(s).radius;
  std::array<spline::PolylinePoint, 7> p;
  for (int i = 0; i < 7; ++i)
  {
    p[i] = polyline.at(s + 0.8 * (i - 3) * radius);
    if (std::abs(p[i].radius - radius) > 0.25 * radius)
      return {};
  }
  const Vector3 back = p[3].position - p[0].position, on = p[6].position - p[3].position;
  if (spline::angle_between(back, on) > 0.35 || (back + on).norm() < 0.93 * 4.8 * radius)
    return {};
  // Opening a hairpin takes room too.
  if (spline::angle_between(back, polyline.direction(s - 4 * radius, radius)) > 1.2 ||
      spline::angle_between(on, polyline.direction(s + 4 * radius, radius)) > 1.2)
    return {};
  const Vector3 bow = (p[2].position - p[3].position) + (p[4].position - p[3].position);
  return Joint{p[3].position + 0.25 * bow, spline::make_frame((back + on).normalized()), radius};
}

/// The intervals of an axis that its junctions may change, in order.
std::vector<Interval> busy_intervals(const std::vector<Axis> &axes, int index,
                                     const std::vector<Fork> &forks, double fork_cut)
{
  const Axis &axis = axes[index];
  const auto radius = [&axis](double s) { return axis.polyline.at(s).radius; };
  std::vector<Interval> busy;
  if (const Attachment &a = axis.attachment; a.host >= 0)
    busy.push_back({0, std::max(fork_cut + 3 * radius(fork_cut),
                                a.anchor + 4 * radius(a.anchor) +
                                    2 * axes[a.host].polyline.at(a.foot).radius)});
  for (const Fork &fork : forks)
    busy.push_back({fork.before - 3 * radius(fork.before), fork.after + 3 * radius(fork.after)});
  const auto foot = [&](std::size_t k) { return axes[axis.laterals[k]].attachment.foot; };
  for (std::size_t k = 0, low = 0, high = 0; k < axis.laterals.size(); ++k)
  {
    // Crowded grafts push each other along the host.
    const double s = foot(k), r = radius(s);
    while (foot(low) < s - 3 * r)
      ++low;
    while (high < axis.laterals.size() && foot(high) <= s + 3 * r)
      ++high;
    const Axis &lateral = axes[axis.laterals[k]];
    const double lateral_radius = lateral.polyline.at(lateral.attachment.anchor).radius;
    const double margin =
        (0.3 + 0.7 * static_cast<double>(high - low)) * r + 2.7 * std::min(lateral_radius, r);
    busy.push_back({s - margin, s + margin});
  }
  std::sort(busy.begin(), busy.end(),
            [](const Interval &a, const Interval &b) { return a.from < b.from; });
  return busy;
}

/// One joint halfway between two groups of junctions, and more on a very long interval. For growth
/// they follow each other closely from the start of each free interval instead, so that a longer
/// branch keeps the ones that it has.
std::vector<Cut> place_joints(const spline::Polyline &polyline, std::vector<Interval> busy,
                              bool for_growth, const std::vector<Vector3> &banned)
{
  const double piece = for_growth ? growth_piece : longest_piece;
  const double last = polyline.length() - 2.5 * polyline.points.back().radius;
  busy.push_back({HUGE_VAL, HUGE_VAL});
  std::vector<Cut> cuts;
  double from = 0;
  for (const Interval &next : busy)
  {
    const double to = std::min(next.from, last), radius = polyline.at(from).radius;
    double s = from + piece * radius;
    if (for_growth)
      s = std::max(from, 3 * polyline.points[0].radius);
    else if (from > 0 && next.from < last)
      s = std::min(s, 0.5 * (from + to));
    while (from <= s && s <= to)
    {
      const std::optional<Joint> joint = try_joint(polyline, s);
      const auto is_here = [&](const Vector3 &x)
      { return (x - joint->position).norm() < 1e-3 * joint->radius; };
      if (joint && std::none_of(banned.begin(), banned.end(), is_here))
        cuts.push_back({s, *joint});
      s += (joint ? piece : 1) * polyline.at(s).radius;
    }
    from = std::max(from, next.to);
  }
  return cuts;
}

/// An axis that is still to be added: piece `piece` of an axis, between its joints.
struct Pending
{
  int axis;
  std::size_t piece;
  /// The part and joint that it continues, or the axis that carries it and where that starts.
  int parent, joint;
  double host_from;
};

class PartCutter
{
public:
  PartCutter(std::vector<Axis> all_axes, const CenterlineOptions &options,
             const std::vector<Vector3> &banned)
      : axes(std::move(all_axes)), forks(plan_forks(axes, options.for_growth)), cuts(axes.size()),
        index_in_part(axes.size())
  {
    // An axis that is fitted whole, or counted by its length, has no joints.
    if (options.strategy != Strategy::global || options.n_length_bins > 0)
      return;
    std::vector<double> fork_cut(axes.size(), 0);
    for (const auto &of_axis : forks)
      for (const Fork &fork : of_axis)
        for (const Fork::Lateral &lateral : fork.laterals)
          fork_cut[lateral.axis] = lateral.cut;
    for (int i = 0; i < static_cast<int>(axes.size()); ++i)
      if (axes[i].is_meshed())
        cuts[i] = place_joints(axes[i].polyline, busy_intervals(axes, i, forks[i], fork_cut[i]),
                               options.for_growth, banned);
  }

  std::vector<PartPlan> cut()
  {
    for (int i = static_cast<int>(axes.size()) - 1; i >= 0; --i)
      if (axes[i].parent < 0)
        open_parts.push_back({i, 0, -1, -1, 0});
    std::vector<PartPlan> plans;
    while (!open_parts.empty())
    {
      const Pending first = open_parts.back();
      open_parts.pop_back();
      plans.push_back(collect(first, static_cast<int>(plans.size())));
    }
    return plans;
  }

private:
  PartPlan collect(const Pending &first, int index)
  {
    PartPlan plan{{}, {}, first.parent, first.joint};
    int n_joints = 0;
    for (std::vector<Pending> open{first}; !open.empty();)
    {
      const Pending next = open.back();
      open.pop_back();
      const Axis &axis = axes[next.axis];
      const int in_part = index_in_part[next.axis] = static_cast<int>(plan.axes.size());
      PartAxis clipped;
      double from = 0, to = axis.polyline.length();
      if (in_part > 0)
        clipped.attachment = {next.parent, axis.attachment.anchor,
                              axis.attachment.foot - next.host_from};
      if (next.piece > 0)
      {
        from = cuts[next.axis][next.piece - 1].s;
        clipped.start = cuts[next.axis][next.piece - 1].joint;
      }
      if (next.piece < cuts[next.axis].size())
      {
        to = cuts[next.axis][next.piece].s;
        clipped.end = cuts[next.axis][next.piece].joint;
        open_parts.push_back({next.axis, next.piece + 1, index, n_joints++, 0});
      }
      clipped.polyline = axis.polyline.cut(from, to);
      plan.axes.push_back(std::move(clipped));

      const auto beyond = [&](double s)
      {
        return std::partition_point(axis.laterals.rbegin(), axis.laterals.rend(),
                                    [&](int lateral) { return axes[lateral].attachment.foot > s; });
      };
      for (auto lateral = beyond(to), end = beyond(from > 0 ? from : -1); lateral != end; ++lateral)
        open.push_back({*lateral, 0, in_part, -1, from});
      const auto &of_axis = forks[next.axis];
      for (auto fork = std::partition_point(of_axis.begin(), of_axis.end(),
                                            [from](const Fork &f) { return f.before < from; });
           fork != of_axis.end() && fork->before < to; ++fork)
        plan.forks.push_back({in_part, fork->before - from, fork->after - from, fork->laterals});
    }
    for (Fork &fork : plan.forks)
      for (Fork::Lateral &lateral : fork.laterals)
        lateral.axis = index_in_part[lateral.axis];
    return plan;
  }

  std::vector<Axis> axes;
  std::vector<std::vector<Fork>> forks;
  std::vector<std::vector<Cut>> cuts;
  std::vector<int> index_in_part;
  std::vector<Pending> open_parts;
};
} // namespace

std::vector<PartPlan> plan_parts(const Skeleton &skeleton, const CenterlineOptions &options,
                                 const std::vector<Vector3> &banned, std::vector<Repair> &repairs)
{
  std::vector<Axis> axes = make_axes(skeleton, options, repairs);
  attach_axes(axes, repairs);
  return PartCutter(std::move(axes), options, banned).cut();
}
} // namespace plant_diffusion::model
