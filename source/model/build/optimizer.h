#pragma once

#include <plant_diffusion/base/vector.h>

#include <array>
#include <vector>

namespace plant_diffusion::model
{
/// Hexahedra whose points may be moved.
struct MovableMesh
{
  std::vector<Vector3> points;
  /// For each point, the length against which its move is weighed; 0 holds it in place.
  std::vector<double> move_scale;
  /// For each point, a direction in which it is stiffer, or 0. A move d then has the further cost
  /// of one by d . guard move scales.
  std::vector<Vector3> guard;
  /// In VTK's order.
  std::vector<std::array<int, 8>> cells;

  std::array<Vector3, 8> corners(std::size_t cell) const;
};

/// Raises the scaled Jacobian of the cells below `target` by moving points in and around them as
/// little as it can. Returns the quality of each cell: its scaled Jacobian, but at most 0 where it
/// cannot be proved valid.
std::vector<double> optimize(MovableMesh &mesh, double target);
} // namespace plant_diffusion::model
