#include "skeleton/perpendicular.h"

#include <cmath>

namespace plant_diffusion
{
namespace
{
/// The sine of the angle from the tangent below which `up` no longer gives a steady result.
constexpr double min_sine_of_up = 0.05;
/// The x direction then stands in for it, unless its cosine with the tangent is as large as this.
constexpr double max_cosine_of_x = 0.9;
} // namespace

Vector3 perpendicular(const Vector3 &tangent, const Vector3 &up)
{
  Vector3 result = cross(tangent, up.normalized());
  if (result.norm() < min_sine_of_up)
    result = cross(tangent,
                   std::abs(tangent.x()) < max_cosine_of_x ? Vector3::UnitX() : Vector3::UnitY());
  result.normalize();
  return result;
}
} // namespace plant_diffusion
