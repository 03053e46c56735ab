#include "spline/polyline.h"

#include <algorithm>
#include <limits>

namespace plant_diffusion::spline
{
namespace
{
/// A chord below this share of its reach has come back to its start, and has no direction.
constexpr double min_chord_share = 1e-6;
/// An edge below this share of a cut's length is due to rounding, and is left out.
constexpr double sliver_share = 1e-9;

/// The point that ends the edge on which `s` lies.
std::vector<PolylinePoint>::const_iterator edge_end(const std::vector<PolylinePoint> &points,
                                                    double s)
{
  return std::lower_bound(points.begin() + 1, points.end() - 1, s,
                          [](const PolylinePoint &point, double value) { return point.s < value; });
}

PolylinePoint between(const PolylinePoint &a, const PolylinePoint &b, double s)
{
  if (s >= b.s)
    return b;
  s = std::max(s, a.s);
  const double t = (s - a.s) / (b.s - a.s);
  return {a.position + t * (b.position - a.position), a.radius + t * (b.radius - a.radius), s,
          b.node};
}
} // namespace

void Polyline::append(const Vector3 &position, double radius, NodeId node)
{
  const double s = points.empty() ? 0 : length() + (position - points.back().position).norm();
  points.push_back({position, radius, s, node});
}

PolylinePoint Polyline::at(double s) const
{
  const auto end = edge_end(points, s);
  return between(*(end - 1), *end, s);
}

Vector3 Polyline::direction(double s, double reach) const
{
  s = std::clamp(s, 0.0, length());
  const Vector3 chord = at(s + reach).position - at(s - reach).position;
  if (chord.norm() > min_chord_share * reach)
    return chord.normalized();
  const auto end = edge_end(points, s);
  return (end->position - (end - 1)->position).normalized();
}

PolylinePoint Polyline::nearest(const Vector3 &x, double from, double to) const
{
  PolylinePoint best = points.front();
  double least = std::numeric_limits<double>::infinity();
  for (auto b = edge_end(points, from); b != points.end(); ++b)
  {
    const PolylinePoint &a = *(b - 1);
    const double s = a.s + (x - a.position).dot(b->position - a.position) / (b->s - a.s);
    const PolylinePoint foot = between(a, *b, std::clamp(s, from, to));
    if (const double distance = (foot.position - x).squaredNorm(); distance < least)
    {
      least = distance;
      best = foot;
    }
    if (b->s >= to)
      break;
  }
  return best;
}

Polyline Polyline::cut(double from, double to) const
{
  const double sliver = sliver_share * (to - from);
  Polyline result{{from > 0 ? at(from) : points.front()}};
  for (auto point = edge_end(points, from); point != points.end() && point->s < to - sliver;
       ++point)
    if (point->s > from + sliver)
      result.points.push_back(*point);
  result.points.push_back(at(to));
  for (PolylinePoint &point : result.points)
    point.s -= from;
  return result;
}
} // namespace plant_diffusion::spline
