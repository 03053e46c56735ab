#include "output/report/framing.h"

#include <limits>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// Slopes of the line of sight, which keep each of the three axes from shrinking to a point.
constexpr double aside = 0.25, above = 0.2;
/// A plant whose height is less than this share of its narrower width lies flat.
constexpr double flat_height = 0.35;
} // namespace

Framing frame(const SurfaceSample &surface, const Vector3 &up)
{
  Vector3 low = Vector3::Constant(std::numeric_limits<double>::infinity()), high = -low;
  for (const SurfaceSample::Vertex &vertex : surface.vertices)
    if (const Vector3 point(vertex.position.data()); point.allFinite())
    {
      low = low.cwiseMin(point);
      high = high.cwiseMax(point);
    }
  const Vector3 extent = high - low;

  int vertical = 0;
  up.cwiseAbs().maxCoeff(&vertical);
  int broad = (vertical + 1) % 3, narrow = (vertical + 2) % 3;
  if (extent[broad] < extent[narrow])
    std::swap(broad, narrow);

  Framing framing;
  framing.centre = (low + high) / 2;
  framing.size = extent.norm() / 2;
  const Vector3 front = -Vector3::Unit(narrow);
  if (extent[vertical] < flat_height * extent[narrow])
    framing.to_viewer = (up + above * front).normalized();
  else
    framing.to_viewer = (front + aside * Vector3::Unit(broad) + above * up).normalized();
  framing.right = cross(up, framing.to_viewer).normalized();
  framing.upwards = cross(framing.to_viewer, framing.right);
  return framing;
}
} // namespace plant_diffusion
