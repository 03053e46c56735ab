#include "fem/domain/coarse_cells.h"

#include "fem/domain/cell_location.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>

namespace plant_diffusion::fem
{
namespace
{
/// A description usually names each cell's owner in `cell_infos`, which deal.II copies and sorts
/// twice; that takes as long as building the triangulation. This one takes the owners afterwards.
class TriangulationWithOwners : public dealii::parallel::fullydistributed::Triangulation<3>
{
public:
  using Triangulation::Triangulation;

  /// One for each cell. Collective.
  void set_owners(const std::vector<dealii::types::subdomain_id> &owners)
  {
    auto cell = begin(0);
    for (const dealii::types::subdomain_id owner : owners)
      (cell++)->set_subdomain_id(owner);
    update_number_cache();
  }

private:
  /// The name that deal.II offers to derived classes. The call is virtual, so it still reaches the
  /// fully distributed triangulation's own version.
  using dealii::parallel::TriangulationBase<3>::update_number_cache;
};

std::vector<dealii::types::subdomain_id> owners_of(const PlantMesh &mesh, const MeshPiece &piece,
                                                   unsigned int n_ranks)
{
  std::vector<MeshIndex> share_ends(n_ranks);
  for (unsigned int rank = 0; rank < n_ranks; ++rank)
    share_ends[rank] = mesh.share(rank, n_ranks).end;
  std::vector<dealii::types::subdomain_id> owners;
  owners.reserve(piece.cells.size());
  for (const MeshCell &cell : piece.cells)
    owners.push_back(std::upper_bound(share_ends.begin(), share_ends.end(), cell.index) -
                     share_ends.begin());
  return owners;
}

dealii::TriangulationDescription::CellData<3> info_of(const MeshCell &cell, unsigned int owner)
{
  dealii::TriangulationDescription::CellData<3> info;
  info.id = dealii::CellId(cell.index, {}).to_binary<3>();
  info.subdomain_id = owner;
  info.level_subdomain_id = dealii::numbers::artificial_subdomain_id;
  info.manifold_id = dealii::numbers::flat_manifold_id;
  info.manifold_line_ids.fill(info.manifold_id);
  info.manifold_quad_ids.fill(info.manifold_id);
  return info;
}
} // namespace

std::vector<dealii::Point<3>> points_of(const MeshPiece &piece, const Vector3 &origin)
{
  std::vector<dealii::Point<3>> points;
  points.reserve(piece.vertices.size());
  for (const MeshVertex &vertex : piece.vertices)
    points.push_back(to_point(vertex.position - origin));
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

void set_labels(const MeshPiece &piece, dealii::Triangulation<3> &triangulation)
{
  // deal.II gives each face on the boundary the id 0 by itself.
  static_assert(static_cast<int>(Boundary::outer_wall) == 0);
  const auto needs_id = [](Boundary id)
  { return id != Boundary::none && id != Boundary::outer_wall; };

  auto cell = triangulation.begin(0);
  for (const MeshCell &source : piece.cells)
  {
    cell->set_user_index(source.branch);
    for (int face = 0; face < 6; ++face)
      if (needs_id(source.boundary[face]))
      {
        Vector3 centre = Vector3::Constant(0.5);
        centre[face / 2] = face % 2;
        const dealii::Point<3> turned = locate(*cell, piece).in_cell(centre);
        for (int d = 0; d < 3; ++d)
          if (turned[d] != 0.5)
            cell->face(turned[d] == 0 ? 2 * d : 2 * d + 1)
                ->set_boundary_id(static_cast<dealii::types::boundary_id>(source.boundary[face]));
      }
    ++cell;
  }
}

void create_from_whole(const MeshPiece &whole, const Vector3 &origin,
                       dealii::Triangulation<3> &triangulation)
{
  std::vector<dealii::CellData<3>> cells = cells_of(whole);
  dealii::GridTools::consistently_order_cells(cells);
  triangulation.create_triangulation(points_of(whole, origin), cells, dealii::SubCellData());
  set_labels(whole, triangulation);
}

bool is_made_from(const dealii::Triangulation<3> &triangulation, const MeshPiece &whole)
{
  if (triangulation.n_levels() == 0 || triangulation.n_cells(0) != whole.cells.size())
    return false;
  for (const auto &cell : triangulation.cell_iterators_on_level(0))
    for (const unsigned int v : cell->vertex_indices())
    {
      const auto &vertices = whole.cells[cell->index()].vertices;
      if (std::count(vertices.begin(), vertices.end(), cell->vertex_index(v)) == 0 ||
          to_vector(cell->vertex(v)) != whole.vertices[cell->vertex_index(v)].position)
        return false;
    }
  return true;
}

std::unique_ptr<dealii::parallel::TriangulationBase<3>>
make_fully_distributed(const PlantMesh &mesh, const MeshPiece &piece, const Vector3 &origin,
                       MPI_Comm communicator)
{
  dealii::TriangulationDescription::Description<3, 3> description;
  description.comm = communicator;
  description.settings = dealii::TriangulationDescription::default_setting;
  description.smoothing = dealii::Triangulation<3>::none;
  description.coarse_cell_vertices = points_of(piece, origin);
  description.coarse_cells = cells_of(piece);
  for (const MeshCell &cell : piece.cells)
    description.coarse_cell_index_to_coarse_cell_id.push_back(cell.index);

  const std::vector<dealii::types::subdomain_id> owners =
      owners_of(mesh, piece, dealii::Utilities::MPI::n_mpi_processes(communicator));
  // deal.II divides by the number of owned cells, so each rank names one of its own at once.
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  if (const auto own = std::find(owners.begin(), owners.end(), rank); own != owners.end())
    description.cell_infos = {{info_of(piece.cells[own - owners.begin()], rank)}};

  auto triangulation = std::make_unique<TriangulationWithOwners>(communicator);
  triangulation->create_triangulation(description);
  triangulation->set_owners(owners);
  AssertThrow(triangulation->n_global_active_cells() == mesh.n_cells(), dealii::ExcInternalError());
  set_labels(piece, *triangulation);
  return triangulation;
}
} // namespace plant_diffusion::fem
