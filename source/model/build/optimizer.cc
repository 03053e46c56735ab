#include "model/build/optimizer.h"
#include <plant_diffusion/base/hexahedron.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace plant_diffusion::model
{
namespace
{
/// The cost of moving a point by its move scale, against a squared shortfall of the scaled
/// Jacobian.
constexpr double stiffness = 0.03;
/// An edge keeps at least this share of its length, since the scaled Jacobian alone would let it
/// collapse.
constexpr double least_edge = 0.3;

/// Cells are mended up to this far above the target, which covers the cells into which the wall is
/// split later.
constexpr double target_margin = 0.02;
/// Corners are pulled towards this far above the target, since the pull fades as they near its
/// goal.
constexpr double goal_margin = 0.1;
/// After this many passes on the points of the poor cells, those of their neighbours move too,
/// where the neighbours are less than `neighbour_margin` above the target.
constexpr int n_narrow_passes = 4;
constexpr double neighbour_margin = 0.1;
/// Cells that are still poor after this many passes are left to a retry of their junction.
constexpr int max_passes = 40;

/// Levenberg's damping, as a share of the trace. It bounds a step along which no corner changes.
constexpr double damping = 0.02;
/// In move scales: the linear model of a corner holds only for steps that are short against edges.
constexpr double max_step = 0.25;
/// A step that does not lower the energy is shortened by this factor, and tried so many times.
constexpr double backtracking = 0.4;
constexpr int max_step_trials = 4;
/// A point rests where a step would gain less than this share of its energy.
constexpr double least_gain = 0.01;

double quality_of(const std::array<Vector3, 8> &corners)
{
  const double quality = scaled_jacobian(corners);
  return quality <= 0 || is_valid(corners) ? quality : 0;
}

/// Distinct indices below a bound, in the order in which they came.
class IndexList
{
public:
  explicit IndexList(std::size_t bound) : is_listed(bound, false) {}

  void add(int index)
  {
    if (!is_listed[index])
      indices.push_back(index);
    is_listed[index] = true;
  }

  /// Leaves the list empty.
  std::vector<int> take()
  {
    for (const int index : indices)
      is_listed[index] = false;
    return std::exchange(indices, {});
  }

private:
  std::vector<bool> is_listed;
  std::vector<int> indices;
};

/// Gauss-Newton steps, one point at a time, on the squared shortfalls of the corners around it.
class Relaxation
{
public:
  Relaxation(MovableMesh &mesh, double goal)
      : mesh(mesh), origin(mesh.points), goal(goal), first(mesh.points.size() + 1, 0)
  {
    for (const auto &cell : mesh.cells)
      for (const int point : cell)
        ++first[point + 1];
    std::partial_sum(first.begin(), first.end(), first.begin());
    cells_at.resize(first.back());
    std::vector<int> next(first);
    for (int c = 0; c < static_cast<int>(mesh.cells.size()); ++c)
      for (const int point : mesh.cells[c])
        cells_at[next[point]++] = c;
  }

  template <typename Visit>
  void for_cells_at(int point, const Visit &visit) const
  {
    for (int k = first[point]; k < first[point + 1]; ++k)
      visit(cells_at[k]);
  }

  /// Moves a point if that lowers the energy and keeps its edges. Returns whether it did.
  bool relax(int point)
  {
    collect_corners(point);
    const Vector3 &guard = mesh.guard[point];
    const Eigen::Matrix3d weight =
        stiffness * (Eigen::Matrix3d::Identity() / std::pow(mesh.move_scale[point], 2) +
                     guard * guard.transpose());
    Vector3 &x = mesh.points[point];
    const Vector3 start = x;
    Eigen::Matrix3d matrix = weight;
    Vector3 descent = weight * (origin[point] - x);
    double energy = descent.dot(origin[point] - x);
    for (const auto &corner : corners)
    {
      const double shortfall = shortfall_of(corner);
      if (shortfall <= 0)
        continue;
      const Vector3 slope = gradient(corner, point);
      matrix += slope * slope.transpose();
      descent += shortfall * slope;
      energy += shortfall * shortfall;
    }
    matrix.diagonal().array() += damping * matrix.trace();
    const Vector3 a = matrix.col(0), b = matrix.col(1), c = matrix.col(2);
    Vector3 step =
        Vector3(descent.dot(cross(b, c)), descent.dot(cross(c, a)), descent.dot(cross(a, b))) /
        a.dot(cross(b, c));
    step *= std::min(1.0, max_step * mesh.move_scale[point] / step.norm());
    if (descent.dot(step) < least_gain * energy)
      return false;
    for (int trial = 0; trial < max_step_trials && step.allFinite(); ++trial, step *= backtracking)
    {
      x = start + step;
      double after = (x - origin[point]).dot(weight * (x - origin[point]));
      for (auto corner = corners.begin(); corner != corners.end() && after < energy; ++corner)
        after += std::pow(shortfall_of(*corner), 2);
      if (after < energy && keeps_edges(point, start))
        return true;
    }
    x = start;
    return false;
  }

private:
  using Corner = std::array<int, 4>;

  void collect_corners(int point)
  {
    corners.clear();
    for_cells_at(point,
                 [&](int c)
                 {
                   const auto &cell = mesh.cells[c];
                   const auto at = std::find(cell.begin(), cell.end(), point) - cell.begin();
                   for (const int k : corner_stencils[at])
                   {
                     const auto &s = corner_stencils[k];
                     corners.push_back({cell[s[0]], cell[s[1]], cell[s[2]], cell[s[3]]});
                   }
                 });
  }

  Vector3 edge(const Corner &corner, int k) const
  {
    return mesh.points[corner[1 + k % 3]] - mesh.points[corner[0]];
  }

  /// Of the scaled Jacobian from the goal; 0 above it.
  double shortfall_of(const Corner &corner) const
  {
    const Vector3 a = edge(corner, 0), b = edge(corner, 1), c = edge(corner, 2);
    const double lengths = a.squaredNorm() * b.squaredNorm() * c.squaredNorm();
    const double volume = cross(a, b).dot(c);
    if (volume > 0 && volume * volume > goal * goal * lengths)
      return 0;
    return goal - (lengths > 0 ? volume / std::sqrt(lengths) : -1);
  }

  Vector3 gradient(const Corner &corner, int point) const
  {
    Vector3 sum = Vector3::Zero();
    for (int k = 0; k < 3; ++k)
      if (point == corner[0] || point == corner[1 + k])
      {
        const Vector3 e = edge(corner, k), unit = e.normalized();
        const Vector3 normal =
            cross(edge(corner, k + 1).normalized(), edge(corner, k + 2).normalized());
        sum += (normal - normal.dot(unit) * unit) / e.norm();
      }
    return point == corner[0] ? Vector3(-sum) : sum;
  }

  bool keeps_edges(int point, const Vector3 &start) const
  {
    for (const Corner &corner : corners)
      if (const int other = corner[0]; other != point)
      {
        const double now = (mesh.points[point] - mesh.points[other]).squaredNorm();
        if (now < least_edge * least_edge * (origin[point] - origin[other]).squaredNorm() &&
            now < (start - mesh.points[other]).squaredNorm())
          return false;
      }
    return true;
  }

  MovableMesh &mesh;
  const std::vector<Vector3> origin;
  double goal;
  std::vector<int> first, cells_at;
  std::vector<Corner> corners;
};
} // namespace

std::array<Vector3, 8> MovableMesh::corners(std::size_t cell) const
{
  std::array<Vector3, 8> result;
  for (int v = 0; v < 8; ++v)
    result[v] = points[cells[cell][v]];
  return result;
}

std::vector<double> optimize(MovableMesh &mesh, double target)
{
  std::vector<double> quality(mesh.cells.size());
  std::vector<int> poor;
  const double enough = target + target_margin;
  const auto assess = [&](int c)
  {
    quality[c] = quality_of(mesh.corners(c));
    if (quality[c] < enough)
      poor.push_back(c);
  };
  for (int c = 0; c < static_cast<int>(quality.size()); ++c)
    assess(c);
  if (poor.empty())
    return quality;

  Relaxation relaxation(mesh, target + goal_margin);
  IndexList points(mesh.points.size()), cells(mesh.cells.size());
  for (int pass = 0; pass < max_passes && !poor.empty(); ++pass)
  {
    // When the points of the poor cells alone do not get there, their neighbours make room.
    for (const int c : poor)
      for (const int point : mesh.cells[c])
        points.add(point);
    if (pass >= n_narrow_passes)
    {
      for (const int point : points.take())
        relaxation.for_cells_at(point, [&](int c) { cells.add(c); });
      for (const int c : cells.take())
        if (quality[c] < target + neighbour_margin)
          for (const int point : mesh.cells[c])
            points.add(point);
    }
    for (const int point : points.take())
      if (mesh.move_scale[point] > 0 && relaxation.relax(point))
        relaxation.for_cells_at(point, [&](int c) { cells.add(c); });
    // A cell whose own points rest stays listed until its neighbours have had their turn.
    if (pass < n_narrow_passes)
      for (const int c : poor)
        cells.add(c);
    poor.clear();
    for (const int c : cells.take())
      assess(c);
  }
  return quality;
}
} // namespace plant_diffusion::model
