#include "cloud/geometry/box.h"

namespace plant_diffusion::cloud
{
BoundingBox bounds(const std::vector<Vector3> &points)
{
  BoundingBox box;
  for (const Vector3 &point : points)
    box.add(point);
  return box;
}

double extent(const std::vector<Vector3> &points)
{
  const BoundingBox box = bounds(points);
  return points.empty() ? 0 : (box.high - box.low).norm();
}
} // namespace plant_diffusion::cloud
