#pragma once

#include <plant_diffusion/mesh/mesh_piece.h>

#include <deal.II/base/point.h>
#include <deal.II/grid/tria_accessor.h>

#include <array>

namespace plant_diffusion::fem
{
/// Turns a corner's number in deal.II's order, where x runs fastest, into VTK's, and back.
inline constexpr std::array<int, 8> vtk_corner = {0, 1, 3, 2, 4, 5, 7, 6};

/// The reference coordinates of a corner in deal.II's order.
inline Vector3 unit_corner(int corner)
{
  return Eigen::Vector3i(corner & 1, corner >> 1 & 1, corner >> 2).cast<double>();
}

inline Vector3 to_vector(const dealii::Tensor<1, 3> &point)
{
  return {point[0], point[1], point[2]};
}

inline dealii::Point<3> to_point(const Vector3 &vector)
{
  return {vector.x(), vector.y(), vector.z()};
}

/// Where a cell of the triangulation lies in its ancestor, the `MeshCell` that it descends from. It
/// is a cube in the ancestor's reference coordinates, and may be turned against them.
struct CellLocation
{
  /// A position in `MeshPiece::cells`.
  std::uint32_t ancestor;
  /// The cell's vertex 0, and as columns the edges that start there.
  Vector3 corner;
  Eigen::Matrix3d edges;

  Vector3 in_ancestor(const dealii::Point<3> &unit_point) const
  {
    return corner + edges * to_vector(unit_point);
  }

  /// The inverse of `in_ancestor`.
  dealii::Point<3> in_cell(const Vector3 &reference) const
  {
    return to_point(edges.transpose() * (reference - corner) / edges.col(0).squaredNorm());
  }
};

/// The position of a cell's ancestor among the unrefined cells.
std::uint32_t ancestor_of(const dealii::CellAccessor<3> &cell);

/// The unrefined cells and their vertices must be those of `piece`, in its order.
CellLocation locate(const dealii::CellAccessor<3> &cell, const MeshPiece &piece);
} // namespace plant_diffusion::fem
