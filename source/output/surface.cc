#include "output/surface.h"
#include "mesh/slices.h"

#include <algorithm>

namespace plant_diffusion
{
std::vector<BoundaryFace> boundary_faces(const MeshPiece &piece)
{
  std::vector<BoundaryFace> faces;
  for (const MeshCell &cell : piece.cells)
    for (std::uint8_t side = 0; side < 6; ++side)
      if (cell.boundary[side] != Boundary::none)
      {
        BoundaryFace face{{}, cell.index, cell.branch, side, cell.boundary[side]};
        for (int corner = 0; corner < 4; ++corner)
          face.vertices[corner] = cell.vertices[face_corners[side][corner]];
        faces.push_back(face);
      }
  return faces;
}

Surface boundary_surface(const PlantMesh &mesh)
{
  constexpr std::uint32_t unused = -1;
  Surface surface;
  std::vector<std::uint32_t> point_of_vertex(mesh.n_vertices(), unused);
  for_each_piece(mesh, {0, mesh.n_cells()},
                 [&](const MeshPiece &piece)
                 {
                   for (BoundaryFace face : boundary_faces(piece))
                   {
                     for (std::uint32_t &v : face.vertices)
                     {
                       std::uint32_t &point = point_of_vertex[piece.vertices[v].index];
                       if (point == unused)
                       {
                         point = surface.points.size();
                         surface.points.push_back(piece.vertices[v].position);
                       }
                       v = point;
                     }
                     surface.faces.push_back(face);
                   }
                 });
  return surface;
}

void for_each_piece(const PlantMesh &mesh, CellRange range,
                    const std::function<void(const MeshPiece &)> &visit)
{
  // Larger pieces leave the cache, and smaller ones evaluate more of their shared sections twice.
  constexpr MeshIndex n_piece_cells = 16384;
  for (MeshIndex begin = range.begin, end = 0; begin < range.end; begin = end)
  {
    const MeshIndex last = std::min(begin + n_piece_cells, range.end) - 1;
    const mesh::SectionRef slice = mesh::find_slice(mesh.model(), last);
    end = std::min(mesh::cells_of(mesh.model(), slice).end, range.end);
    visit(mesh.evaluate({begin, end}));
  }
}
} // namespace plant_diffusion
