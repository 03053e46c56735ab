#include "cloud/geometry/box.h"

namespace plant_diffusion::cloud
{
Box bounds(const std::vector<Vector3> &points)
{
  Box box;
  for (const Vector3 &point : points)
    box.add(point);
  return box;
}

double extent(const std::vector<Vector3> &points)
{
  const Box box = bounds(points);
  return points.empty() ? 0 : (box.high - box.low).norm();
}
} // namespace plant_diffusion::cloud
