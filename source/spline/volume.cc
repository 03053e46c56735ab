#include "spline/volume.h"

#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// A weighted sum of lines. It adds differences, which keeps the digits far from the origin.
template <typename LineAt>
WallLine combine(const BasisValues &b, int degree, const LineAt &line_at)
{
  const WallLine &first = line_at(b.first);
  WallLine sum{Vector3::Zero(), Vector3::Zero()};
  for (int i = 1; i <= degree; ++i)
  {
    const WallLine &line = line_at(b.first + i);
    sum.inner += b.values[i] * (line.inner - first.inner);
    sum.outer += b.values[i] * (line.outer - first.outer);
  }
  return {first.inner + sum.inner, first.outer + sum.outer};
}
} // namespace

WallLine SplineVolume::column(int j, const BasisValues &along) const
{
  return combine(along, axial.degree, [&](int k) -> const WallLine & { return control(j, k); });
}

std::vector<WallLine> SplineVolume::ring(double u) const
{
  const BasisValues along = axial.at(u);
  std::vector<WallLine> result(n_around);
  for (int j = 0; j < n_around; ++j)
    result[j] = column(j, along);
  return result;
}

WallLine SplineVolume::around(const std::vector<WallLine> &ring, const BasisValues &values) const
{
  return combine(values, circumferential_degree,
                 [&](int j) -> const WallLine & { return ring[j < n_around ? j : j - n_around]; });
}

BasisValues SplineVolume::values_around(double theta) const
{
  return periodic_values(circumferential_degree, n_around, theta);
}

WallLine SplineVolume::at(double theta, double u) const
{
  const BasisValues along = axial.at(u);
  return combine(values_around(theta), circumferential_degree,
                 [&](int j) { return column(j % n_around, along); });
}

SplineVolume swept_volume(const Curve &curve, const std::vector<Frame> &frames,
                          const std::vector<double> &radii, const TubeProfile &profile)
{
  const int m = profile.n_around;
  // The mean radius of a periodic spline on the unit circle is the basis' Fourier coefficient.
  const double enlargement = std::pow(pi / m / std::sin(pi / m), profile.degree + 1);
  SplineVolume volume{curve.basis, profile.degree, m, {}};
  volume.lattice.resize(frames.size() * m);
  for (int j = 0; j < m; ++j)
  {
    const double x = std::cos(2 * pi * j / m), y = std::sin(2 * pi * j / m);
    for (int k = 0; k < curve.basis.size(); ++k)
    {
      const Vector3 spoke =
          enlargement * radii[k] * (x * frames[k].normal + y * frames[k].binormal);
      volume.control(j, k) = {curve.points[k] + profile.inner_radius_ratio * spoke,
                              curve.points[k] + spoke};
    }
  }
  return volume;
}
} // namespace plant_diffusion::spline
