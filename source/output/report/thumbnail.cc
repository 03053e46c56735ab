#include "output/report/thumbnail.h"

#include "output/report/framing.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace plant_diffusion
{
namespace
{
/// These keep a picture to a few kilobytes, so that a page can hold hundreds.
constexpr int side = 192, n_shades = 12;
/// A pixel is the mean of so many samples each way, which smooths the outline.
constexpr int n_samples_per_pixel = 2, n_samples = side * n_samples_per_pixel;
/// The share of the picture's side that the plant takes.
constexpr double filling = 0.94;
constexpr std::array<double, 3> darkest{10, 72, 44};
/// Of a face towards the viewer, where one that is seen edge-on has 1.
constexpr double least_darkness = 0.7;

/// Keeps the darkness of what is nearest the viewer at each sample. Points are given as column,
/// row and nearness.
class Canvas
{
public:
  void draw_triangle(Vector3 a, Vector3 b, Vector3 c)
  {
    // The shortest side takes the fewest lines.
    if (n_steps(a, b) < n_steps(b, c))
      std::swap(a, c);
    if (n_steps(a, c) < n_steps(b, c))
      std::swap(a, b);
    const Vector3 normal = cross(b - a, c - a).normalized();
    const double darkness = 1 - (1 - least_darkness) * std::abs(normal.z());
    // Lines that lie closer than the samples fill the triangle, and unlike a test of which samples
    // it covers, they cannot miss a thin one.
    const int n_lines = n_steps(b, c);
    for (int line = 0; line <= n_lines; ++line)
    {
      const Vector3 end = b + (c - b) * line / n_lines;
      const int n_points = n_steps(a, end);
      for (int point = 0; point <= n_points; ++point)
        draw_point(a + (end - a) * point / n_points, darkness);
    }
  }

  double darkness_of_pixel(int row, int column) const
  {
    double sum = 0;
    for (int i = 0; i < n_samples_per_pixel; ++i)
      for (int j = 0; j < n_samples_per_pixel; ++j)
        sum += at[(row * n_samples_per_pixel + i) * n_samples + column * n_samples_per_pixel + j]
                   .darkness;
    return sum / (n_samples_per_pixel * n_samples_per_pixel);
  }

private:
  struct Sample
  {
    float nearness = -std::numeric_limits<float>::infinity(), darkness = 0;
  };

  /// Each is shorter than the radius of the largest circle in a sample's square.
  static int n_steps(const Vector3 &from, const Vector3 &to)
  {
    return 1 + int(2 * (to - from).head<2>().norm());
  }

  void draw_point(const Vector3 &point, double darkness)
  {
    Sample &sample = at[int(point.y()) * n_samples + int(point.x())];
    if (point.z() > sample.nearness)
      sample = {float(point.z()), float(darkness)};
  }

  std::vector<Sample> at = std::vector<Sample>(n_samples * n_samples);
};

/// The vertices in the coordinates of a `Canvas`, with the plant in its middle.
std::vector<Vector3> project(const SurfaceSample &surface, const Framing &framing)
{
  std::vector<Vector3> points;
  points.reserve(surface.vertices.size());
  Vector3 low = Vector3::Constant(std::numeric_limits<double>::infinity()), high = -low;
  for (const SurfaceSample::Vertex &vertex : surface.vertices)
  {
    const Vector3 offset = Vector3(vertex.position.data()) - framing.centre;
    points.emplace_back(offset.dot(framing.right), -offset.dot(framing.upwards),
                        offset.dot(framing.to_viewer));
    if (!points.back().allFinite())
      continue;
    low = low.cwiseMin(points.back());
    high = high.cwiseMax(points.back());
  }
  const double scale = filling * n_samples / (high - low).head<2>().maxCoeff();
  for (Vector3 &point : points)
    point = scale * (point - (low + high) / 2) + Vector3::Constant(n_samples / 2.0);
  return points;
}
} // namespace

IndexedPicture draw_thumbnail(const SurfaceSample &surface, const Vector3 &up)
{
  const std::vector<Vector3> points = project(surface, frame(surface, up));
  Canvas canvas;
  // An invalid mesh may have vertices that are not finite.
  for (const auto &[a, b, c] : surface.triangles)
    if ((points[a] + points[b] + points[c]).allFinite())
      canvas.draw_triangle(points[a], points[b], points[c]);

  IndexedPicture picture{side, {}, {}};
  picture.colours.resize(n_shades);
  for (int shade = 0; shade < n_shades; ++shade)
    for (int channel = 0; channel < 3; ++channel)
      picture.colours[shade][channel] =
          std::lround(255 + (darkest[channel] - 255) * shade / (n_shades - 1));
  // The square root darkens a pixel that a twig covers only in part.
  for (int row = 0; row < side; ++row)
    for (int column = 0; column < side; ++column)
      picture.pixels.push_back(
          std::lround((n_shades - 1) * std::sqrt(canvas.darkness_of_pixel(row, column))));
  return picture;
}
} // namespace plant_diffusion
