#include "spline/frame.h"

#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// The sine of the angle from the tangent below which `up` no longer gives a steady normal.
constexpr double min_sine_of_up = 0.05;
/// The x direction then stands in for it, unless its cosine with the tangent is as large as this.
constexpr double max_cosine_of_x = 0.9;

Vector3 reflect(const Vector3 &v, const Vector3 &mirror)
{
  const double size = mirror.squaredNorm();
  return size > 0 ? Vector3(v - 2 * v.dot(mirror) / size * mirror) : v;
}
} // namespace

Vector3 Frame::radial(double angle) const
{
  return std::cos(angle) * normal + std::sin(angle) * binormal;
}

double Frame::angle_of(const Vector3 &direction) const
{
  return std::atan2(direction.dot(binormal), direction.dot(normal));
}

Frame Frame::turned(double angle) const
{
  const Vector3 n = radial(angle);
  return {tangent, n, cross(tangent, n)};
}

Frame make_frame(const Vector3 &tangent, const Vector3 &up)
{
  Vector3 binormal = cross(tangent, up.normalized());
  if (binormal.norm() < min_sine_of_up)
    binormal = cross(tangent,
                     std::abs(tangent.x()) < max_cosine_of_x ? Vector3::UnitX() : Vector3::UnitY());
  binormal.normalize();
  return {tangent, cross(binormal, tangent), binormal};
}

std::vector<Frame> rotation_minimizing_frames(const Curve &curve, const Vector3 &first_normal)
{
  std::vector<Frame> frames{make_frame(curve.tangent(curve.basis.start()), first_normal)};
  Vector3 before = curve.points.front();
  for (int k = 1; k < curve.basis.size(); ++k)
  {
    const double u = curve.basis.greville(k);
    const Vector3 here = curve.at(u), step = here - before, tangent = curve.tangent(u);
    const Vector3 second_mirror = tangent - reflect(frames.back().tangent, step);
    frames.push_back(
        make_frame(tangent, reflect(reflect(frames.back().normal, step), second_mirror)));
    before = here;
  }
  return frames;
}

double angle_between(const Vector3 &a, const Vector3 &b)
{
  return std::atan2(cross(a, b).norm(), a.dot(b));
}
} // namespace plant_diffusion::spline
