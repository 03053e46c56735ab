#include <plant_diffusion/triangulation/triangulation.h>

#include <plant_diffusion/triangulation/coarse_cells.h>
#include <plant_diffusion/triangulation/space.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>

namespace plant_diffusion
{
namespace
{
void label(const MeshPiece &piece, dealii::Triangulation<3> &triangulation)
{
  auto cell = triangulation.begin(0);
  for (const MeshCell &source : piece.cells)
  {
    cell->set_user_index(source.branch);
    for (int face = 0; face < 6; ++face)
      if (const Boundary id = source.boundary[face]; id != Boundary::none)
        cell->face(face)->set_boundary_id(static_cast<dealii::types::boundary_id>(id));
    ++cell;
  }
}
} // namespace

std::vector<dealii::Point<3>> points_of(const MeshPiece &piece)
{
  std::vector<dealii::Point<3>> points;
  points.reserve(piece.vertices.size());
  for (const MeshVertex &vertex : piece.vertices)
    points.emplace_back(vertex.position.x(), vertex.position.y(), vertex.position.z());
  return points;
}

std::vector<dealii::CellData<3>> cells_of(const MeshPiece &piece)
{
  std::vector<dealii::CellData<3>> cells(piece.cells.size());
  for (std::size_t c = 0; c < cells.size(); ++c)
  {
    for (int corner = 0; corner < 8; ++corner)
      cells[c].vertices[corner] = piece.cells[c].vertices[vtk_corner[corner]];
    cells[c].material_id = static_cast<dealii::types::material_id>(piece.cells[c].material);
  }
  return cells;
}

void make_triangulation(const MeshPiece &whole, dealii::Triangulation<3> &triangulation)
{
  triangulation.create_triangulation(points_of(whole), cells_of(whole), dealii::SubCellData());
  label(whole, triangulation);
}

void make_triangulation(const PlantMesh &mesh, dealii::Triangulation<3> &triangulation)
{
  make_triangulation(mesh.evaluate(), triangulation);
}

std::unique_ptr<dealii::Triangulation<3>>
make_fully_distributed(const PlantMesh &mesh, const MeshPiece &piece, MPI_Comm communicator)
{
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  std::vector<MeshIndex> share_ends;
  for (unsigned int rank = 0; rank < n_ranks; ++rank)
    share_ends.push_back(mesh.share(rank, n_ranks).end);

  dealii::TriangulationDescription::Description<3, 3> description;
  description.comm = communicator;
  description.settings = dealii::TriangulationDescription::default_setting;
  description.smoothing = dealii::Triangulation<3>::none;
  description.coarse_cell_vertices = points_of(piece);
  description.coarse_cells = cells_of(piece);
  auto &infos = description.cell_infos.emplace_back();
  infos.reserve(piece.cells.size());
  for (const MeshCell &cell : piece.cells)
  {
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell.index);
    auto &info = infos.emplace_back();
    info.id = dealii::CellId(cell.index, 0, nullptr).to_binary<3>();
    info.subdomain_id = info.level_subdomain_id =
        std::upper_bound(share_ends.begin(), share_ends.end(), cell.index) - share_ends.begin();
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
    info.manifold_quad_ids.fill(dealii::numbers::flat_manifold_id);
  }

  auto triangulation =
      std::make_unique<dealii::parallel::fullydistributed::Triangulation<3>>(communicator);
  triangulation->create_triangulation(description);
  label(piece, *triangulation);
  return triangulation;
}
} // namespace plant_diffusion
