#pragma once

#include <plant_diffusion/mesh/mesh_piece.h>

#include <utility>
#include <vector>

namespace plant_diffusion::fem
{
/// A point in the reference coordinates of an unrefined cell.
struct PointInCell
{
  /// A position in `MeshPiece::cells`.
  std::uint32_t cell;
  Vector3 reference;
};

/// Finds all cells of a piece that share a point, however they are turned against each other.
class Incidence
{
public:
  explicit Incidence(const MeshPiece &piece);

  /// The same point in each cell that has it, in ascending order of the cells. The result lasts
  /// until the next call.
  const std::vector<PointInCell> &cells_at(const PointInCell &point);

private:
  void add_if_shared(std::uint32_t cell);

  const MeshPiece &piece;
  /// The cells at each vertex in turn.
  std::vector<std::size_t> starts;
  std::vector<std::uint32_t> cells_at_vertices;
  /// The vertices that span the point at hand, with their trilinear weights.
  std::vector<std::pair<std::uint32_t, double>> span;
  std::vector<PointInCell> found;
};
} // namespace plant_diffusion::fem
