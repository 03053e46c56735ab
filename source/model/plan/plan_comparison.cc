#include "model/plan/plan_comparison.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// Arc lengths are sums from the start of an axis, so an edit changes the last digits of all that
/// follows it. This, in radii, is far above that and far below what a mesh shows.
constexpr double relative_tolerance = 1e-9;
/// A few units in the last place of a coordinate, which count far from the origin.
constexpr double coordinate_rounding = 1e-15;

/// Compares what belongs to one part, up to rounding.
class Tolerant
{
public:
  explicit Tolerant(const spline::PolylinePoint &point)
      : tolerance(relative_tolerance * point.radius + coordinate_rounding * point.position.norm())
  {
  }

  bool same(double a, double b) const { return std::abs(a - b) <= tolerance; }
  bool same(const Vector3 &a, const Vector3 &b) const { return (a - b).norm() <= tolerance; }

  template <typename T>
  bool same(const std::vector<T> &a, const std::vector<T> &b) const
  {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [this](const T &x, const T &y) { return same(x, y); });
  }

  bool same(const spline::PolylinePoint &a, const spline::PolylinePoint &b) const
  {
    return a.node == b.node && same(a.position, b.position) && same(a.radius, b.radius);
  }

  bool same(const std::optional<Joint> &a, const std::optional<Joint> &b) const
  {
    if (!a || !b)
      return !a && !b;
    return same(a->position, b->position) && same(a->radius, b->radius) &&
           same(a->radius * a->frame.tangent, b->radius * b->frame.tangent) &&
           a->frame.normal.dot(b->frame.normal) > 1 - relative_tolerance;
  }

  bool same(const MergedNode &a, const MergedNode &b) const
  {
    return a.node == b.node && same(a.s, b.s);
  }

  bool same(const PartAxis &a, const PartAxis &b) const
  {
    return same(a.polyline.points, b.polyline.points) && same(a.start, b.start) &&
           same(a.end, b.end) && same(a.merged_nodes, b.merged_nodes) &&
           a.attachment.host == b.attachment.host &&
           same(a.attachment.anchor, b.attachment.anchor) &&
           same(a.attachment.foot, b.attachment.foot);
  }

  bool same(const Fork::Lateral &a, const Fork::Lateral &b) const
  {
    return a.axis == b.axis && same(a.cut, b.cut);
  }

  bool same(const Fork &a, const Fork &b) const
  {
    return a.host == b.host && same(a.before, b.before) && same(a.after, b.after) &&
           same(a.laterals, b.laterals);
  }

private:
  double tolerance;
};
} // namespace

std::size_t hash_plan(const PartPlan &plan)
{
  // An oblique direction, so that places along a coordinate axis or a diagonal differ along it.
  const Vector3 oblique(0.731, 0.547, 0.409);
  // A prime, as in the usual polynomial hash.
  constexpr std::size_t multiplier = 1000003;
  // The parts of one long edge differ in position only. A rounding step here costs a rebuild.
  const spline::PolylinePoint &first = plan.axes[0].polyline.points[0];
  const double cell = std::exp2(std::round(std::log2(first.radius)));
  // Adding a half makes -0 and 0 one value.
  std::size_t hash = std::hash<double>()(std::round(first.position.dot(oblique) / cell) + 0.5);
  for (const PartAxis &axis : plan.axes)
    hash = hash * multiplier + static_cast<std::size_t>(axis.polyline.points.back().node);
  return hash;
}

bool give_same_part(const PartPlan &a, const PartPlan &b)
{
  const Tolerant tolerant(a.axes[0].polyline.points[0]);
  return tolerant.same(a.axes, b.axes) && tolerant.same(a.forks, b.forks);
}
} // namespace plant_diffusion::model
