#include "model/plan/fork_plan.h"
#include "model/plan/attachment.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <cmath>
#include <optional>

namespace plant_diffusion::model
{
namespace
{
/// The least ratio of the radii of a fork's arms; below it the halves would make a funnel.
constexpr double like_radii = 0.58;
/// The sine of the largest angle between an arm and the fork's plane, 27 degrees. The blend splits
/// all arms along the plane's normal, which shears the cells of a steeper one.
constexpr double max_steepness = 0.45;

// Lengths are in radii of the axis on which they are measured, or of the junction.

/// A heading is the chord from this far behind to as far ahead, which evens out a kink at a node.
constexpr double heading_reach = 0.5;
/// A search along an axis goes this much further than its answer can lie on straight ones.
constexpr double search_margin = 2;
/// Arms that have not parted after this length, as equal ones under 3 degrees apart, make no fork.
constexpr double max_parting_length = 40;
/// The walk to the parting takes this share of the overlap that is left, so that it does not step
/// far past it, and at least `min_step`, so that it gets there.
constexpr double step_share = 0.5, min_step = 0.2;
/// Two places within this length of each other belong to one junction.
constexpr double same_place = 0.5;
/// A fork keeps this far from a graft, to leave room for its patch or its collar.
constexpr double graft_room = 1.5;
/// An arm that parts from all others within this length stands alone. It follows the others until
/// `max_blend_length` before they part, since a longer blend has stretched cells.
constexpr double lone_arm_length = 1.5, max_blend_length = 3;
/// The length that each arm needs beyond its parting, for the slack and a tube after it.
constexpr double min_spare_length = 0.9;
/// Arms are pruned beyond their parting by this share of the spare length, within the two bounds.
/// More slack rounds the fork and improves its cells, but strays from the skeleton.
constexpr double slack_share = 0.06, min_slack = 0.4, max_slack = 1.5;

/// An interval of an axis that leads away from a junction.
struct Arm
{
  int axis;
  const spline::Polyline *polyline;
  double origin, sign;
  /// From the origin to the next junction or end, and to where the arm is pruned.
  double room = 0, cut = 0;

  spline::PolylinePoint at(double distance) const { return polyline->at(origin + sign * distance); }
  Vector3 heading(double distance) const
  {
    return sign *
           polyline->direction(origin + sign * distance, heading_reach * at(distance).radius);
  }
  spline::PolylinePoint nearest(const Vector3 &x, double reach) const
  {
    return polyline->nearest(x, std::min(origin, origin + sign * reach),
                             std::max(origin, origin + sign * reach));
  }
};

/// How far along an arm its section first stands clear of another arm; infinite if not soon.
double parting(const Arm &arm, const Arm &other)
{
  const double radius = arm.at(0).radius;
  double before = 0, overlap_before = radius;
  while (before < std::max(arm.room, 0.0) + search_margin * radius &&
         before < max_parting_length * radius)
  {
    const double distance = before + std::max(min_step * radius, step_share * overlap_before);
    const spline::PolylinePoint p = arm.at(distance),
                                q = other.nearest(p.position, distance + search_margin * radius);
    const Vector3 apart = p.position - q.position;
    const double overlap = q.radius +
                           p.radius * cross(apart.normalized(), arm.heading(distance)).norm() -
                           apart.norm();
    if (overlap <= 0)
      return before + (distance - before) * overlap_before / (overlap_before - overlap);
    before = distance;
    overlap_before = overlap;
  }
  return HUGE_VAL;
}

class ForkPlanner
{
public:
  ForkPlanner(std::vector<Axis> &axes, bool compact)
      : axes(axes), compact(compact), forks(axes.size()), starts(axes.size(), 0)
  {
  }

  /// Hosts are planned before their laterals, whose free length starts where they are pruned.
  std::vector<std::vector<Fork>> plan()
  {
    std::vector<int> open;
    for (int i = 0; i < static_cast<int>(axes.size()); ++i)
    {
      const Attachment &a = axes[i].attachment;
      sort_laterals(i);
      if (axes[i].parent < 0)
        open.push_back(i);
      else
        starts[i] = a.anchor + graft_room * axes[i].polyline.at(a.anchor).radius;
    }
    while (!open.empty())
    {
      const int host = open.back();
      open.pop_back();
      plan_axis(host);
      open.insert(open.end(), axes[host].laterals.begin(), axes[host].laterals.end());
    }
    return std::move(forks);
  }

private:
  void sort_laterals(int host)
  {
    std::stable_sort(axes[host].laterals.begin(), axes[host].laterals.end(),
                     [this](int a, int b)
                     { return axes[a].attachment.foot < axes[b].attachment.foot; });
  }

  /// The other lateral of a three-way fork, if just one more starts at the same place.
  int partner(int lateral) const
  {
    const Axis &axis = axes[lateral];
    const auto &siblings = axes[axis.parent].children;
    const double reach = same_place * axis.polyline.points[0].radius;
    auto other = std::lower_bound(siblings.begin(), siblings.end(), axis.parent_s - reach,
                                  [this](int i, double s) { return axes[i].parent_s < s; });
    std::vector<int> found;
    for (; other != siblings.end() && axes[*other].parent_s < axis.parent_s + reach; ++other)
      if (*other != lateral && axes[*other].is_meshed())
        found.push_back(*other);
    if (found.size() != 1 || axis.attachment.host != axis.parent)
      return -1;
    const int host = axes[found[0]].attachment.host;
    return host == axis.parent || host == lateral ? found[0] : -1;
  }

  void plan_axis(int host)
  {
    int taken = -1;
    for (const int lateral : std::vector<int>(axes[host].laterals))
    {
      if (lateral == taken)
        continue;
      const int second = partner(lateral);
      std::optional<Fork> fork = second >= 0 ? try_fork(host, {lateral, second}) : std::nullopt;
      if (fork)
      {
        taken = second;
        move_to_parent(second);
      }
      else
        fork = try_fork(host, {lateral});
      if (!fork)
        continue;
      for (const Fork::Lateral &arm : fork->laterals)
      {
        starts[arm.axis] = arm.cut;
        // In a very narrow fork the lateral shows long before it parts. It belongs with its fork.
        Attachment &a = axes[arm.axis].attachment;
        const double foot = std::clamp(a.foot, fork->before, fork->after);
        a = {host,
             std::clamp(a.anchor + foot - a.foot, std::min(a.anchor, arm.cut),
                        std::max(a.anchor, arm.cut)),
             foot};
      }
      if (fork->laterals.size() > 1)
        sort_laterals(host);
      forks[host].push_back(*fork);
    }
  }

  void move_to_parent(int lateral)
  {
    Axis &axis = axes[lateral];
    auto &carried = axes[axis.attachment.host].laterals;
    carried.erase(std::find(carried.begin(), carried.end(), lateral));
    axis.attachment = attachment_to_parent(axes, lateral);
    axes[axis.parent].laterals.push_back(lateral);
    sort_laterals(axis.parent);
  }

  /// The distance along an arm to the first place that an end or another junction needs. Laterals
  /// count as ahead from `divide` on.
  double room(const Arm &arm, double divide, const std::vector<int> &laterals) const
  {
    const Axis &axis = axes[arm.axis];
    const auto &done = forks[arm.axis];
    double limit = arm.sign > 0 ? axis.polyline.length()
                                : (done.empty() ? starts[arm.axis] : done.back().after);
    const auto &carried = axis.laterals;
    const auto first =
        std::lower_bound(carried.begin(), carried.end(), divide,
                         [this](int i, double s) { return axes[i].attachment.foot < s; });
    const int step = arm.sign > 0 ? 1 : -1, n = static_cast<int>(carried.size());
    const int ahead = static_cast<int>(first - carried.begin());
    for (int k = step > 0 ? ahead : ahead - 1; k >= 0 && k < n; k += step)
      if (std::count(laterals.begin(), laterals.end(), carried[k]) == 0)
      {
        const double foot = axes[carried[k]].attachment.foot;
        const double edge = foot - arm.sign * graft_room * axis.polyline.at(foot).radius;
        limit = arm.sign > 0 ? std::min(limit, edge) : std::max(limit, edge);
        break;
      }
    return arm.sign * (limit - arm.origin);
  }

  std::optional<Fork> try_fork(int host, const std::vector<int> &laterals) const
  {
    const double origin = origin_on_host(axes, laterals[0]);
    std::vector<Arm> arms{{host, &axes[host].polyline, origin, -1},
                          {host, &axes[host].polyline, origin, 1}};
    for (const int lateral : laterals)
      arms.push_back({lateral, &axes[lateral].polyline, 0, 1});
    const double radius = arms[0].at(0).radius;
    for (Arm &arm : arms)
      arm.room = room(arm, arm.axis == host ? axes[laterals[0]].attachment.foot : -1, laterals);
    // Siblings that fork again further out start together, with nothing behind them.
    const std::size_t first = origin > same_place * radius ? 0 : 1;
    arms[0].cut = first == 0 ? 0 : radius;
    for (std::size_t a = first; a < arms.size(); ++a)
      for (std::size_t b = first; b < arms.size(); ++b)
        if (a != b)
          arms[a].cut = std::max(arms[a].cut, parting(arms[a], arms[b]));

    // In a narrow fork the lone arm follows the others, so that the blend stays short.
    for (int lone = 0; lone < 2; ++lone)
    {
      double together = HUGE_VAL;
      for (int a = 0; a < static_cast<int>(arms.size()); ++a)
        if (a != lone)
          together = std::min(together, arms[a].cut);
      if (arms[lone].cut < lone_arm_length * radius)
        arms[lone].cut -= std::max(0.0, together - max_blend_length * radius);
    }

    double spare = HUGE_VAL, thinnest = HUGE_VAL, thickest = 0;
    for (const Arm &arm : arms)
      spare = std::min(spare, arm.room - arm.cut);
    if (!(spare > min_spare_length * radius) || !std::isfinite(spare))
      return {};
    const double least = min_slack * radius;
    const double slack =
        compact ? least : std::clamp(slack_share * spare, least, max_slack * radius);
    std::vector<Vector3> ends;
    for (Arm &arm : arms)
    {
      arm.cut += slack;
      const spline::PolylinePoint end = arm.at(arm.cut);
      ends.push_back(end.position);
      thinnest = std::min(thinnest, end.radius);
      thickest = std::max(thickest, end.radius);
    }
    const Vector3 normal = best_fit_normal(ends);
    const auto steep = [&](const Arm &arm)
    { return std::abs(arm.heading(arm.cut).dot(normal)) > max_steepness; };
    if (thinnest < like_radii * thickest || std::any_of(arms.begin(), arms.end(), steep))
      return {};

    Fork fork{host, origin - arms[0].cut, origin + arms[1].cut, {}};
    for (std::size_t a = 2; a < arms.size(); ++a)
      fork.laterals.push_back({arms[a].axis, arms[a].cut});
    return fork;
  }

  std::vector<Axis> &axes;
  bool compact;
  std::vector<std::vector<Fork>> forks;
  /// Where the free length of each axis starts.
  std::vector<double> starts;
};
} // namespace

std::vector<std::vector<Fork>> plan_forks(std::vector<Axis> &axes, bool compact)
{
  return ForkPlanner(axes, compact).plan();
}

Vector3 best_fit_normal(const std::vector<Vector3> &points)
{
  Vector3 mean = Vector3::Zero();
  for (const Vector3 &point : points)
    mean += (point - points[0]) / static_cast<double>(points.size());
  Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
  for (const Vector3 &point : points)
  {
    const Vector3 offset = point - points[0] - mean;
    scatter += offset * offset.transpose();
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  return solver.computeDirect(scatter).eigenvectors().col(0);
}
} // namespace plant_diffusion::model
