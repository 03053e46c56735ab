#include "spline/curve.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// Inserts `u` until the curve passes through a control point there, and returns its index.
int interpolate_at(Curve &curve, double u)
{
  const auto &knots = curve.basis.knots;
  if (u <= curve.basis.start())
    return 0;
  if (u >= curve.basis.end())
    return curve.basis.size() - 1;
  while (std::count(knots.begin(), knots.end(), u) < curve.basis.degree)
    insert_knot(curve, u);
  return static_cast<int>(std::lower_bound(knots.begin(), knots.end(), u) - knots.begin()) - 1;
}

} // namespace

Vector3 Curve::at(double u, int derivative) const
{
  const BasisValues b = basis.at(u, derivative);
  // Differences keep the digits of a derivative far from the origin.
  Vector3 sum = Vector3::Zero();
  for (int i = 1; i <= basis.degree; ++i)
    sum += b.values[i] * (points[b.first + i] - points[b.first]);
  return derivative == 0 ? Vector3(points[b.first] + sum) : sum;
}

double Curve::curvature(double u) const
{
  const Vector3 velocity = at(u, 1);
  const double speed = velocity.norm();
  return cross(velocity, at(u, 2)).norm() / (speed * speed * speed);
}

void insert_knot(Curve &curve, double u)
{
  auto &knots = curve.basis.knots;
  const int p = curve.basis.degree, span = curve.basis.at(u).first + p;
  curve.points.insert(curve.points.begin() + span, Vector3(curve.points[span]));
  for (int i = span; i > span - p; --i)
  {
    const double share = (u - knots[i]) / (knots[i + p] - knots[i]);
    curve.points[i] = share * curve.points[i] + (1 - share) * curve.points[i - 1];
  }
  knots.insert(knots.begin() + span + 1, u);
}

Curve subcurve(Curve curve, double from, double to)
{
  const int first = interpolate_at(curve, from), last = interpolate_at(curve, to);
  std::vector<double> breaks{from};
  for (const double knot : curve.basis.knots)
    if (from < knot && knot < to)
      breaks.push_back(knot);
  breaks.push_back(to);
  return {clamped_basis(curve.basis.degree, breaks),
          {curve.points.begin() + first, curve.points.begin() + last + 1}};
}

} // namespace plant_diffusion::spline
