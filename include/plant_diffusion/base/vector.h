#pragma once

#include <Eigen/Core>

namespace plant_diffusion
{
/// A point or a direction, in the skeleton's unit of length.
using Vector3 = Eigen::Vector3d;

inline constexpr double pi = 3.14159265358979323846;

/// The cross product, without the compile time of Eigen's geometry module.
inline Vector3 cross(const Vector3 &a, const Vector3 &b)
{
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(),
          a.x() * b.y() - a.y() * b.x()};
}
} // namespace plant_diffusion
