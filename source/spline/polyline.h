#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion::spline
{
struct PolylinePoint
{
  Vector3 position;
  double radius;
  /// The arc length from the start of the polyline.
  double s;
  /// The skeleton node that ends the edge on which the point lies.
  NodeId node;
};

/// A polyline through a skeleton, of at least two points and with no edge of length 0.
struct Polyline
{
  std::vector<PolylinePoint> points;

  void append(const Vector3 &position, double radius, NodeId node);
  double length() const { return points.back().s; }

  /// An arc length outside the polyline is moved to its nearer end.
  PolylinePoint at(double s) const;
  /// The unit chord from `s - reach` to `s + reach`.
  Vector3 direction(double s, double reach) const;
  /// The point between two arc lengths that is nearest to `x`.
  PolylinePoint nearest(const Vector3 &x, double from, double to) const;
  /// The interval between two arc lengths, measured from its own start.
  Polyline cut(double from, double to) const;
};
} // namespace plant_diffusion::spline
