#include "spline/frame.h"
#include "skeleton/perpendicular.h"

#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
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
  const Vector3 binormal = perpendicular(tangent, up);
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
