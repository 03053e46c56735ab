#include "model/plan/host_widening.h"
#include "model/plan/attachment.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the lateral.

/// A host with this share of the radius has 94% of the section, and is not worth a repair.
constexpr double min_radius_share = 0.97;
/// A host stays wide this far beyond a graft's foot, which covers its base.
constexpr double base_reach = 1;
/// Its radius then falls by this much per length, which a tube's cells follow with ease.
constexpr double taper = 0.25;
/// In radii of the host: a point is added no nearer than this to another.
constexpr double min_spacing = 0.05;

/// An interval of a host, and the least radius on it.
struct Passage
{
  double from, to, radius;
};

double least_radius(const spline::Polyline &polyline, double from, double to)
{
  double least = std::min(polyline.at(from).radius, polyline.at(to).radius);
  for (auto point = std::partition_point(polyline.points.begin(), polyline.points.end(),
                                         [from](const auto &p) { return p.s < from; });
       point != polyline.points.end() && point->s < to; ++point)
    least = std::min(least, point->radius);
  return least;
}

void widen(spline::Polyline &host, const std::vector<Passage> &passages)
{
  const auto fade_length = [&host](const Passage &passage, double end)
  { return std::max(0.0, passage.radius - host.at(end).radius) / taper; };
  std::vector<Passage> extents;
  std::vector<double> corners;
  for (const Passage &p : passages)
  {
    extents.push_back({p.from - fade_length(p, p.from), p.to + fade_length(p, p.to), p.radius});
    corners.insert(corners.end(), {extents.back().from, p.from, p.to, extents.back().to});
  }
  std::sort(corners.begin(), corners.end());
  host = with_points_at(host, corners, min_spacing);
  for (std::size_t k = 0; k < passages.size(); ++k)
    for (auto point = std::partition_point(host.points.begin(), host.points.end(),
                                           [&](const auto &p) { return p.s < extents[k].from; });
         point != host.points.end() && point->s <= extents[k].to; ++point)
    {
      const double outside =
          std::max({passages[k].from - point->s, point->s - passages[k].to, 0.0});
      point->radius = std::max(point->radius, passages[k].radius - taper * outside);
    }
}
} // namespace

void widen_hosts(std::vector<Axis> &axes, const std::vector<std::vector<Fork>> &forks,
                 std::vector<Repair> &repairs)
{
  std::vector<const Fork *> fork_of(axes.size(), nullptr);
  std::vector<int> order;
  for (int i = 0; i < static_cast<int>(axes.size()); ++i)
  {
    for (const Fork &fork : forks[i])
      for (const Fork::Lateral &lateral : fork.laterals)
        fork_of[lateral.axis] = &fork;
    if (axes[i].parent < 0)
      order.push_back(i);
  }
  for (std::size_t k = 0; k < order.size(); ++k)
    for (const int lateral : axes[order[k]].laterals)
      order.push_back(lateral);

  // From the tips down, since a host that was widened asks more of its own.
  for (auto host = order.rbegin(); host != order.rend(); ++host)
  {
    spline::Polyline &polyline = axes[*host].polyline;
    std::vector<Passage> passages;
    for (const int i : axes[*host].laterals)
    {
      const Axis &lateral = axes[i];
      const Attachment &a = lateral.attachment;
      // What the skeleton itself narrows before the junction stays narrow.
      const double radius = std::min(lateral.polyline.at(a.anchor).radius,
                                     axes[lateral.parent].polyline.at(lateral.parent_s).radius);
      const double from = std::min(origin_on_host(axes, i), a.foot);
      const double to = fork_of[i] ? fork_of[i]->before : a.foot + base_reach * radius;
      const double least = least_radius(polyline, from, to);
      if (from >= to || least >= min_radius_share * radius)
        continue;
      passages.push_back({from, to, radius});
      const spline::PolylinePoint foot = polyline.at(a.foot);
      repairs.push_back({foot.node, foot.position, "host_widened", radius - least});
    }
    if (!passages.empty())
      widen(polyline, passages);
  }
}
} // namespace plant_diffusion::model
