#include "model/section_layout.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion::model
{
namespace
{
/// With this many cubic control points a section is round to about one part in 10,000.
constexpr int least_chosen_control_points = 12;
/// The distance of the middle of the core's sides from the centerline, in outer radii.
constexpr double core_half_width = 0.5;
/// The rim of the core lies between a circle and a square, with these weights. Its corner cells and
/// the wall cells beside them then all have angles of about 120 degrees.
constexpr double circle_weight = 0.43, square_weight = 0.57;

/// The least large enough divisor that can be halved, or quartered for a solid stem.
int control_points_around(int n_around, bool solid)
{
  for (int m = least_chosen_control_points; m < n_around; m += solid ? 4 : 2)
    if (n_around % m == 0)
      return m;
  return n_around;
}

/// The distance of the rim of the core from the centerline, in outer radii.
double core_radius(double angle)
{
  return core_half_width / (circle_weight + square_weight * std::max(std::abs(std::cos(angle)),
                                                                     std::abs(std::sin(angle))));
}
} // namespace

SectionLayout::SectionLayout(const MeshOptions &options)
    : solid(options.volume.inner_radius_ratio == 0),
      n_around(options.grid.n_circumferential_vertices), n_radial(options.grid.n_radial_vertices),
      width(n_around / 4), height(n_around / 2 - width),
      n_lines(n_around + (solid ? (width - 1) * (height - 1) : 0)), n_points(n_lines + n_around)
{
  const int m = options.volume.n_circumferential_control_points;
  profile = {options.volume.inner_radius_ratio, options.volume.circumferential_degree,
             m > 0 ? m : control_points_around(n_around, solid)};
  joint_step = solid ? n_around / 4 : 1;
  fork_step = n_around / std::gcd(profile.n_around, solid ? 4 : n_around);

  for (int j = 0, x = width, y = height / 2; j < n_around; ++j)
  {
    grid.push_back({x, y});
    if (x == width && y < height)
      ++y;
    else if (y == height && x > 0)
      --x;
    else if (y > 0)
      --y;
    else
      ++x;
  }
  for (int y = 1; solid && y < height; ++y)
    for (int x = 1; x < width; ++x)
      grid.push_back({x, y});
  lines.assign((width + 1) * (height + 1), -1);
  for (int l = 0; l < n_lines; ++l)
    lines[grid[l][1] * (width + 1) + grid[l][0]] = l;
  for (int y = 0; solid && y < height; ++y)
    for (int x = 0; x < width; ++x)
      core_cells.push_back(
          {line_at(x, y), line_at(x + 1, y), line_at(x + 1, y + 1), line_at(x, y + 1)});

  std::vector<Vector3> disc(n_lines);
  for (int j = 0; j < n_around; ++j)
  {
    const double angle = 2 * pi * j / n_around;
    theta.push_back(static_cast<double>(j) / n_around);
    r.push_back(solid ? core_radius(angle) : 0);
    disc[j] = r[j] * Vector3(std::cos(angle), std::sin(angle), 0);
  }
  fill_core(disc);
  for (int l = n_around; l < n_lines; ++l)
  {
    theta.push_back(std::atan2(disc[l].y(), disc[l].x()) / (2 * pi));
    r.push_back(disc[l].norm());
  }
  for (const double at : theta)
    weights.push_back(spline::periodic_values(profile.degree, profile.n_around, at));
}

int SectionLayout::turned(int line, int shift) const
{
  shift = (shift % n_around + n_around) % n_around;
  if (line < n_around)
    return (line + shift) % n_around;
  for (; shift > 0; shift -= joint_step)
    line = line_at(width - grid[line][1], grid[line][0]);
  return line;
}

int SectionLayout::mirrored(int line) const
{
  return line < n_around ? (n_around - line) % n_around
                         : line_at(grid[line][0], height - grid[line][1]);
}

int SectionLayout::side(int line) const
{
  const int above = line >= n_around ? 2 * grid[line][1] - height
                    : line == 0      ? 0
                                     : n_around - 2 * line;
  return std::clamp(above, -1, 1);
}

std::vector<Vector3> SectionLayout::evaluate(const spline::SplineVolume &volume, double u) const
{
  const std::vector<spline::WallLine> ring = volume.ring(u);
  std::vector<Vector3> points(n_points);
  for (int l = 0; l < n_lines; ++l)
  {
    const spline::WallLine line = volume.around(ring, weights[l]);
    points[l] = line.at(r[l]);
    if (l < n_around)
      points[outer(l)] = line.outer;
  }
  return points;
}

std::vector<Vector3> SectionLayout::circle(const Vector3 &centre, const spline::Frame &frame,
                                           double radius) const
{
  std::vector<Vector3> points(n_points);
  for (int l = 0; l < n_lines; ++l)
  {
    const Vector3 spoke = radius * frame.radial(2 * pi * theta[l]);
    points[l] = centre + inner_radius(l) * spoke;
    if (l < n_around)
      points[outer(l)] = centre + spoke;
  }
  return points;
}

void SectionLayout::fill_core(std::vector<Vector3> &points) const
{
  const auto at = [&](int x, int y) -> const Vector3 & { return points[line_at(x, y)]; };
  for (int l = n_around; l < n_lines; ++l)
  {
    const auto [x, y] = grid[l];
    const double s = static_cast<double>(x) / width, t = static_cast<double>(y) / height;
    const auto across = [&, s = s](int row) -> Vector3
    { return (1 - s) * at(0, row) + s * at(width, row); };
    points[l] = across(y) + (1 - t) * (at(x, 0) - across(0)) + t * (at(x, height) - across(height));
  }
}
} // namespace plant_diffusion::model
