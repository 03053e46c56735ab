#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace plant_diffusion
{
/// The corners of each face of a `MeshCell`, anticlockwise as seen from outside the cell.
inline constexpr std::array<std::array<int, 4>, 6> face_corners{
    {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}};

struct BoundaryFace
{
  /// Positions in the list of vertices that the face comes with, in the order of `face_corners`.
  std::array<std::uint32_t, 4> vertices;
  /// The `index` of the cell behind the face, and that cell's branch.
  MeshIndex cell;
  int branch;
  /// Which face of the cell it is, as in `MeshCell::boundary`.
  std::uint8_t side;
  Boundary boundary;
};

/// The faces of a piece on the boundary of the mesh. They refer to `piece.vertices`.
std::vector<BoundaryFace> boundary_faces(const MeshPiece &piece);

/// The closed surface of a mesh: both walls, the roots and the tips.
struct Surface
{
  std::vector<Vector3> points;
  std::vector<BoundaryFace> faces;
};

Surface boundary_surface(const PlantMesh &mesh);

/// Evaluates cells in order, in pieces of whole slices that are small enough to stay in the cache.
void for_each_piece(const PlantMesh &mesh, CellRange range,
                    const std::function<void(const MeshPiece &)> &visit);
} // namespace plant_diffusion
