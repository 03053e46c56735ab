#include <plant_diffusion/triangulation/triangulation.h>

#include "triangulation/coarse_cells.h"
#include "triangulation/space.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// A description usually names each cell's owner in `cell_infos`, which deal.II copies and sorts
/// twice; that takes as long as building the triangulation. Here the owners follow from the cells'
/// numbers, and are set just before deal.II counts them.
class SharedOut : public dealii::parallel::fullydistributed::Triangulation<3>
{
public:
  using Triangulation::Triangulation;

  void create(const PlantMesh &mesh, const MeshPiece &piece)
  {
    const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(get_communicator());
    std::vector<MeshIndex> share_ends(n_ranks);
    for (unsigned int rank = 0; rank < n_ranks; ++rank)
      share_ends[rank] = mesh.share(rank, n_ranks).end;

    dealii::TriangulationDescription::Description<3, 3> description;
    description.comm = get_communicator();
    description.settings = dealii::TriangulationDescription::default_setting;
    description.smoothing = none;
    description.coarse_cell_vertices = points_of(piece);
    description.coarse_cells = cells_of(piece);
    for (const MeshCell &cell : piece.cells)
    {
      description.coarse_cell_index_to_coarse_cell_id.push_back(cell.index);
      owners.push_back(std::upper_bound(share_ends.begin(), share_ends.end(), cell.index) -
                       share_ends.begin());
    }
    create_triangulation(description);
    AssertThrow(n_global_active_cells() == mesh.n_cells(), dealii::ExcInternalError());
    label(piece, *this, false);
  }

private:
  void update_number_cache() override
  {
    auto cell = begin(0);
    for (const dealii::types::subdomain_id owner : owners)
      (cell++)->set_subdomain_id(owner);
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): the parent keeps its version private.
    dealii::parallel::TriangulationBase<3>::update_number_cache();
    number_cache.number_of_global_coarse_cells = number_cache.n_global_active_cells;
  }

  std::vector<dealii::types::subdomain_id> owners;
};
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

Turn turn_of(const dealii::CellAccessor<3> &cell, const MeshCell &source)
{
  Turn turn;
  for (int corner = 0; corner < 8; ++corner)
    turn[corner] = vtk_corner[std::find(source.vertices.begin(), source.vertices.end(),
                                        cell.vertex_index(corner)) -
                              source.vertices.begin()];
  return turn;
}

void label(const MeshPiece &piece, dealii::Triangulation<3> &triangulation, bool is_turned)
{
  auto cell = triangulation.begin(0);
  for (const MeshCell &source : piece.cells)
  {
    cell->set_user_index(source.branch);
    const Turn turn = is_turned ? turn_of(*cell, source) : no_turn;
    for (int face = 0; face < 6; ++face)
    {
      // The bit in which the ends of an edge differ is its direction in the source.
      const int bit = turn[0] ^ turn[1 << face / 2];
      const int side = ((turn[0] & bit) != 0) != (face % 2 == 1);
      if (const Boundary id = source.boundary[2 * (bit / 2) + side]; id != Boundary::none)
        cell->face(face)->set_boundary_id(static_cast<dealii::types::boundary_id>(id));
    }
    ++cell;
  }
}

void make_triangulation(const MeshPiece &whole, dealii::Triangulation<3> &triangulation)
{
  std::vector<dealii::CellData<3>> cells = cells_of(whole);
  dealii::GridTools::consistently_order_cells(cells);
  triangulation.create_triangulation(points_of(whole), cells, dealii::SubCellData());
  label(whole, triangulation, true);
}

std::unique_ptr<dealii::Triangulation<3>>
make_fully_distributed(const PlantMesh &mesh, const MeshPiece &piece, MPI_Comm communicator)
{
  auto triangulation = std::make_unique<SharedOut>(communicator);
  triangulation->create(mesh, piece);
  return triangulation;
}
} // namespace plant_diffusion
