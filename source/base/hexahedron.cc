#include <plant_diffusion/base/hexahedron.h>

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
namespace
{
/// Six halvings along each coordinate. A Jacobian that they cannot prove positive is all but 0.
constexpr int max_depth = 18;

/// The four edges along x, y and z. Edge a + 2 b lies at a and b of the other two coordinates, in
/// the order x, y, z.
struct Edges
{
  explicit Edges(const std::array<Vector3, 8> &c)
      : x{c[1] - c[0], c[2] - c[3], c[5] - c[4], c[6] - c[7]},
        y{c[3] - c[0], c[2] - c[1], c[7] - c[4], c[6] - c[5]}, z{c[4] - c[0], c[5] - c[1],
                                                                 c[7] - c[3], c[6] - c[2]}
  {
  }

  std::array<Vector3, 4> x, y, z;
};

/// The Bezier coefficients of a triquadratic polynomial, at i + 3 j + 9 k.
using Coefficients = std::array<double, 27>;

/// Halves the cube along each axis in turn until all coefficients are positive or a corner is not.
bool is_positive(const Coefficients &b, int depth)
{
  if (std::all_of(b.begin(), b.end(), [](double value) { return value > 0; }))
    return true;
  for (const int corner : {0, 2, 6, 8, 18, 20, 24, 26})
    if (!(b[corner] > 0))
      return false;
  if (depth == max_depth)
    return false;
  const int stride = std::array{1, 3, 9}[depth % 3];
  Coefficients low = b, high = b;
  for (int i = 0; i < 27; ++i)
    if (i / stride % 3 == 0)
    {
      low[i + stride] = 0.5 * (b[i] + b[i + stride]);
      high[i + stride] = 0.5 * (b[i + stride] + b[i + 2 * stride]);
      low[i + 2 * stride] = high[i] = 0.5 * (low[i + stride] + high[i + stride]);
    }
  return is_positive(low, depth + 1) && is_positive(high, depth + 1);
}
} // namespace

double scaled_jacobian(const std::array<Vector3, 8> &corners)
{
  const Edges e(corners);
  // Comparing signed squares leaves one root to take.
  double least = 1;
  for (int corner = 0; corner < 8; ++corner)
  {
    const int i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
    const Vector3 &x = e.x[j + 2 * k], &y = e.y[i + 2 * k], &z = e.z[i + 2 * j];
    const double volume = cross(x, y).dot(z);
    const double lengths = x.squaredNorm() * y.squaredNorm() * z.squaredNorm();
    least = std::min(least, lengths > 0 ? volume * std::abs(volume) / lengths : 0);
  }
  return std::copysign(std::sqrt(std::abs(least)), least);
}

bool is_valid(const std::array<Vector3, 8> &corners)
{
  // The Jacobian is a convex combination of the 64 determinants of an x, a y and a z edge.
  const Edges e(corners);
  std::array<double, 64> volumes{};
  for (int a = 0; a < 4; ++a)
    for (int b = 0; b < 4; ++b)
    {
      const Vector3 normal = cross(e.x[a], e.y[b]);
      for (int c = 0; c < 4; ++c)
        volumes[16 * a + 4 * b + c] = normal.dot(e.z[c]);
    }
  if (std::all_of(volumes.begin(), volumes.end(), [](double volume) { return volume > 0; }))
    return true;

  Coefficients bezier{};
  for (int n = 0; n < 64; ++n)
  {
    const int a = n / 16, b = n / 4 % 4, c = n % 4;
    const int i = b % 2 + c % 2, j = a % 2 + c / 2, k = a / 2 + b / 2;
    bezier[i + 3 * j + 9 * k] += volumes[n] / (1 << (i % 2 + j % 2 + k % 2));
  }
  return is_positive(bezier, 0);
}

Vector3 trilinear(const std::array<Vector3, 8> &c, const Vector3 &at)
{
  const auto mix = [](const Vector3 &a, const Vector3 &b, double t) -> Vector3
  { return t == 1 ? b : Vector3(a + t * (b - a)); };
  const auto face = [&](int k)
  { return mix(mix(c[k], c[k + 1], at.x()), mix(c[k + 3], c[k + 2], at.x()), at.y()); };
  return mix(face(0), face(4), at.z());
}
} // namespace plant_diffusion
