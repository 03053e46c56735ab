#include "model/section_layout.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <mutex>
#include <numeric>
#include <optional>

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
/// A thinned wall is at most this deep, in widths of a patch. A collar's inner surface has to rise
/// through the wall within half that width, and its cells flatten as it gets steeper.
constexpr double max_depth_per_patch_width = 0.4;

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

/// In outer radii, where the lines around are `density` times as many as the user's.
double thinned_depth(double density)
{
  return max_depth_per_patch_width * (pi / 2) / density;
}

/// The ridge at each corner of the core shrinks with the cells, which keeps the angles there.
double thinned_core_radius(double angle, double density)
{
  const double from_corner = std::abs(std::remainder(angle - pi / 4, pi / 2));
  const double depth = 1 - core_radius(pi / 4 - std::min(density * from_corner, pi / 4));
  return 1 - thinned_depth(density) + (1 - core_half_width - depth) / density;
}
} // namespace

struct SectionLayout::NextGrade
{
  std::once_flag made;
  std::optional<SectionLayout> layout;
};

SectionLayout::SectionLayout(const MeshOptions &options)
    : solid(options.volume.inner_radius_ratio == 0),
      n_around(options.grid.n_circumferential_vertices), n_radial(options.grid.n_radial_vertices),
      width(n_around / 4), height(n_around / 2 - width), finer(std::make_shared<NextGrade>())
{
  const int m = options.volume.n_circumferential_control_points;
  profile = {options.volume.inner_radius_ratio, options.volume.circumferential_degree,
             m > 0 ? m : control_points_around(n_around, solid)};
  joint_step = solid ? n_around / 4 : 1;
  fork_step = n_around / std::gcd(profile.n_around, solid ? 4 : n_around);
  for (int j = 0; j < n_around; ++j)
    theta.push_back(static_cast<double>(j) / n_around);
  place_lines();
}

const SectionLayout &SectionLayout::graded(int wanted) const
{
  assert(wanted >= grade);
  if (wanted == grade)
    return *this;
  std::call_once(finer->made, [this] { finer->layout = next_grade(); });
  return finer->layout->graded(wanted);
}

SectionLayout SectionLayout::next_grade() const
{
  SectionLayout result = *this;
  result.finer = std::make_shared<NextGrade>();
  result.kept_lines.clear();
  result.caps.clear();
  result.n_wall_caps = 0;
  const int step = ++result.grade % n_grades_per_thinning();
  if (step == 0)
    result.place_lines();
  else if (!solid)
    result.split(*this, split_factor, split_factor);
  else if (step == 1)
    result.split(*this, split_factor, 1);
  else
    result.split(*this, 1, split_factor);
  return result;
}

void SectionLayout::split(const SectionLayout &coarser, int x_factor, int y_factor)
{
  width *= x_factor;
  height *= y_factor;
  n_around = 2 * (width + height);
  theta.clear();
  for (int j = 0; j < coarser.n_around; ++j)
  {
    const bool runs_along_x = coarser.grid[j][1] == coarser.grid[coarser.next(j)][1];
    const int n_parts = runs_along_x ? x_factor : y_factor, first = static_cast<int>(theta.size());
    const double from = coarser.theta[j], to = coarser.next(j) > 0 ? coarser.theta[j + 1] : 1;
    kept_lines.push_back(first);
    for (int i = 0; i < n_parts; ++i)
      theta.push_back(from + (to - from) * i / n_parts);
    if (const int last = (first + n_parts) % n_around; n_parts > 1)
      caps.push_back({{first, first, last, last}, column(first + 1)});
  }
  n_wall_caps = static_cast<int>(caps.size());
  place_lines();

  for (int l = coarser.n_around; l < coarser.n_lines; ++l)
    kept_lines.push_back(line_at(x_factor * coarser.grid[l][0], y_factor * coarser.grid[l][1]));
  for (const std::array<int, 4> &cell : coarser.core_cells)
  {
    const auto [x, y] = coarser.grid[cell[0]];
    Cap &cap = caps.emplace_back();
    std::transform(cell.begin(), cell.end(), cap.wide.begin(),
                   [this](int line) { return kept_lines[line]; });
    cap.narrow = core_cells[(y_factor * y + y_factor / 2) * width + x_factor * x + x_factor / 2];
  }
}

void SectionLayout::place_lines()
{
  n_lines = n_around + (solid ? (width - 1) * (height - 1) : 0);
  n_points = n_lines + n_around;
  theta.resize(n_around);
  grid.clear();
  r.clear();
  core_cells.clear();
  weights.clear();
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

  const int n_thinnings = grade / n_grades_per_thinning();
  const double density = std::pow(split_factor, n_thinnings);
  std::vector<Vector3> disc(n_lines);
  for (int j = 0; j < n_around; ++j)
  {
    const double angle = 2 * pi * theta[j];
    if (n_thinnings == 0)
      r.push_back(solid ? core_radius(angle) : 0);
    else if (solid)
      r.push_back(thinned_core_radius(angle, density));
    else
      r.push_back(std::max(0.0, 1 - thinned_depth(density) / (1 - profile.inner_radius_ratio)));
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
