#include "output/exports/precision.h"

#include "output/surface.h"

#include <limits>

namespace plant_diffusion
{
namespace
{
/// Bounds deal.II's error in a volume, in units of the rounding of x y z. Version 9.4 was seen to
/// refuse meshes from below 4 on, and larger meshes have more cells to be unlucky with.
constexpr double volume_error = 8;

/// A surface counts as spoilt where rounding changes an edge by this share of its length. It looks
/// rough from there on, and faces collapse near 1.
constexpr double max_edge_change = 0.1;

/// From the Jacobian at the centre.
double approximate_volume(const std::array<Vector3, 8> &corners)
{
  std::array<Vector3, 3> across;
  for (std::size_t d = 0; d < 3; ++d)
  {
    across[d].setZero();
    for (int corner = 0; corner < 4; ++corner)
      across[d] +=
          (corners[face_corners[2 * d + 1][corner]] - corners[face_corners[2 * d][corner]]) / 4;
  }
  return cross(across[0], across[1]).dot(across[2]);
}

bool volume_outweighs_rounding(std::array<Vector3, 8> corners, const Vector3 &origin)
{
  Vector3 largest = Vector3::Zero();
  for (Vector3 &corner : corners)
  {
    corner -= origin;
    largest = largest.cwiseMax(corner.cwiseAbs());
  }
  return approximate_volume(corners) >
         volume_error * std::numeric_limits<double>::epsilon() * largest.prod();
}

Vector3 single_precision_error(const Vector3 &point)
{
  Vector3 error;
  for (int d = 0; d < 3; ++d)
  {
    // An optimiser must not drop the conversion to float and back.
    const volatile float rounded = float(point[d]);
    error[d] = rounded - point[d];
  }
  return error;
}

bool edge_outweighs_rounding(const Vector3 &from, const Vector3 &to)
{
  return (single_precision_error(to) - single_precision_error(from)).norm() <
         max_edge_change * (to - from).norm();
}
} // namespace

bool keeps_volumes_in_deal_ii(const PlantMesh &mesh, const Vector3 &origin)
{
  bool keeps = true;
  for_each_piece(mesh, {0, mesh.n_cells()},
                 [&](const MeshPiece &piece)
                 {
                   for (const MeshCell &cell : piece.cells)
                     keeps = keeps && volume_outweighs_rounding(piece.corners(cell), origin);
                 });
  return keeps;
}

bool keeps_surface_in_single_precision(const PlantMesh &mesh, const Vector3 &origin)
{
  const Surface surface = boundary_surface(mesh);
  for (const BoundaryFace &face : surface.faces)
    for (int corner = 0; corner < 4; ++corner)
      if (!edge_outweighs_rounding(surface.points[face.vertices[corner]] - origin,
                                   surface.points[face.vertices[(corner + 1) % 4]] - origin))
        return false;
  return true;
}
} // namespace plant_diffusion
