#pragma once

#include <plant_diffusion/base/vector.h>

#include <limits>
#include <vector>

namespace plant_diffusion::cloud
{
inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct BoundingBox
{
  Vector3 low = Vector3::Constant(infinity), high = Vector3::Constant(-infinity);

  /// Grows to hold a ball.
  BoundingBox &add(const Vector3 &center, double radius = 0)
  {
    low = low.cwiseMin(center - Vector3::Constant(radius));
    high = high.cwiseMax(center + Vector3::Constant(radius));
    return *this;
  }
};

BoundingBox bounds(const std::vector<Vector3> &points);

/// The diagonal of the bounding box.
double extent(const std::vector<Vector3> &points);
} // namespace plant_diffusion::cloud
