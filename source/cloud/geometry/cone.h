#pragma once

#include "cloud/geometry/box_tree.h"

#include <algorithm>

namespace plant_diffusion::cloud
{
/// An edge of a skeleton, or a length of one, with round ends.
struct Cone
{
  Vector3 start, end;
  double start_radius = 0, end_radius = 0;

  Vector3 at(double t) const { return start + t * (end - start); }
  double radius_at(double t) const { return start_radius + t * (end_radius - start_radius); }
  double length() const { return (end - start).norm(); }
  BoundingBox box() const { return BoundingBox().add(start, start_radius).add(end, end_radius); }

  /// The parameter of the nearest point of the edge, from 0 at the start to 1 at the end.
  double project(const Vector3 &point) const
  {
    const double squared = (end - start).squaredNorm();
    return squared > 0 ? std::clamp((point - start).dot(end - start) / squared, 0.0, 1.0) : 0;
  }

  double distance_to_axis(const Vector3 &point) const
  {
    return (point - at(project(point))).norm();
  }

  /// The distance from the surface; negative inside.
  double height(const Vector3 &point) const
  {
    const double t = project(point);
    return (point - at(t)).norm() - radius_at(t);
  }
};

inline std::vector<BoundingBox> boxes_of(const std::vector<Cone> &cones)
{
  std::vector<BoundingBox> result;
  result.reserve(cones.size());
  for (const Cone &cone : cones)
    result.push_back(cone.box());
  return result;
}
} // namespace plant_diffusion::cloud
