#include <plant_diffusion/triangulation/distributed_mesh.h>

#include <plant_diffusion/triangulation/coarse_cells.h>
#include <plant_diffusion/triangulation/refined_vertices.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/affine_constraints.h>

namespace plant_diffusion
{
namespace
{
using CellIterator = dealii::Triangulation<3>::cell_iterator;

SubCell sub_cell(const CellIterator &cell)
{
  if (cell->level() == 0)
    return {static_cast<std::uint32_t>(cell->index())};
  const CellIterator parent = cell->parent();
  int child = 0;
  while (parent->child_index(child) != cell->index())
    ++child;
  SubCell result = sub_cell(parent);
  result.size /= 2;
  result.origin += result.size * lattice_point(child, 1).cast<float>();
  return result;
}

void add_hanging_vertices(const CellIterator &cell, std::vector<RefinedCells::Hanging> &hanging)
{
  for (const unsigned int k : cell->line_indices())
    if (const auto line = cell->line(k); line->has_children())
    {
      const unsigned int a = line->vertex_index(0), b = line->vertex_index(1);
      hanging.push_back({line->child(0)->vertex_index(1), {a, b, a, b}});
    }
  for (const auto &face : cell->face_iterators())
    if (face->has_children())
      hanging.push_back({face->child(0)->vertex_index(3),
                         {face->vertex_index(0), face->vertex_index(1), face->vertex_index(2),
                          face->vertex_index(3)}});
}

RefinedCells refined_cells(const dealii::Triangulation<3> &triangulation, bool has_hanging_nodes)
{
  RefinedCells result;
  result.n_vertices = triangulation.n_vertices();
  const auto add = [&](const CellIterator &cell)
  {
    result.cells.push_back(sub_cell(cell));
    auto &vertices = result.vertices.emplace_back();
    for (int corner = 0; corner < 8; ++corner)
      vertices[corner] = cell->vertex_index(corner);
    if (has_hanging_nodes)
      add_hanging_vertices(cell, result.hanging);
  };
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned())
      add(cell);
  result.n_owned = result.cells.size();
  if (has_hanging_nodes)
    for (const auto &cell : triangulation.active_cell_iterators())
      if (cell->is_ghost())
        add(cell);
  return result;
}

void add_masters(const dealii::DoFHandler<3> &dofs, Space &space)
{
  dealii::AffineConstraints<double> constraints(
      dealii::DoFTools::extract_locally_relevant_dofs(dofs));
  dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
  constraints.close();
  space.masters.resize(space.numbering.n_local());
  for (int node = 0; node < static_cast<int>(space.masters.size()); ++node)
    if (const auto *entries = constraints.get_constraint_entries(space.numbering.global(node)))
      for (const auto &[master, weight] : *entries)
        space.masters[node].push_back({space.numbering.admit(static_cast<int>(master)), weight});
  space.masters.resize(space.numbering.n_local());
}

/// Places the nodes that are not corners.
void interpolate_positions(Space &space)
{
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const int *nodes = space.nodes(cell);
    for (int k = 0; k < space.n_cell_nodes(); ++k)
    {
      Vector3 position = Vector3::Zero();
      for (int corner = 0; corner < 8; ++corner)
        position += corner_weight(corner, lattice_point(k, space.degree)) *
                    space.positions[nodes[space.corner_node(corner)]];
      space.positions[nodes[k]] = position;
    }
  }
}
} // namespace

struct DistributedMesh::Data
{
  Data(const PlantMesh &mesh, MeshPiece piece)
      : mesh(mesh), piece(std::make_shared<const MeshPiece>(std::move(piece)))
  {
  }

  void place_refined_vertices()
  {
    placed = place_vertices(mesh, *piece, refined_cells(*triangulation, has_hanging_nodes),
                            triangulation->get_communicator());
  }

  /// The triangulation gives only the topology of refined cells: its own new vertices are straight.
  const Vector3 &position(unsigned int vertex) const
  {
    return placed.positions.empty() ? piece->vertices[vertex].position : placed.positions[vertex];
  }

  PlantMesh mesh;
  std::shared_ptr<const MeshPiece> piece;
  std::unique_ptr<dealii::Triangulation<3>> triangulation;
  PlacedVertices placed;
  bool has_hanging_nodes = false;
};

DistributedMesh DistributedMesh::fully_distributed(const PlantMesh &mesh, MPI_Comm communicator)
{
  const CellRange share = mesh.share(dealii::Utilities::MPI::this_mpi_process(communicator),
                                     dealii::Utilities::MPI::n_mpi_processes(communicator));
  const auto data = std::make_shared<Data>(mesh, mesh.evaluate_with_ghosts(share));
  data->triangulation = make_fully_distributed(mesh, *data->piece, communicator);
  return DistributedMesh(data);
}

DistributedMesh DistributedMesh::forest(const PlantMesh &mesh, int n_refinements,
                                        MPI_Comm communicator)
{
  const auto data = std::make_shared<Data>(mesh, mesh.evaluate());
  data->triangulation =
      std::make_unique<dealii::parallel::distributed::Triangulation<3>>(communicator);
  make_triangulation(*data->piece, *data->triangulation);
  if (n_refinements > 0)
  {
    data->triangulation->refine_global(n_refinements);
    data->place_refined_vertices();
  }
  return DistributedMesh(data);
}

void DistributedMesh::refine(const std::vector<bool> &flags)
{
  auto flag = flags.begin();
  for (const auto &cell : data->triangulation->active_cell_iterators())
    if (cell->is_locally_owned() && *flag++)
      cell->set_refine_flag();
  data->triangulation->execute_coarsening_and_refinement();
  data->has_hanging_nodes = true;
  data->place_refined_vertices();
}

Space DistributedMesh::make_space(int degree) const
{
  const dealii::FE_Q<3> element(degree);
  const std::vector<unsigned int> lattice_order = element.get_poly_space_numbering_inverse();
  dealii::DoFHandler<3> dofs(*data->triangulation);
  dofs.distribute_dofs(element);

  Space space;
  space.degree = degree;
  space.piece = data->piece;
  space.numbering = {dofs.get_communicator(), static_cast<int>(dofs.n_locally_owned_dofs())};
  space.positions.resize(space.numbering.n_owned, Vector3::Zero());
  std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      cell->get_dof_indices(indices);
      for (const unsigned int k : lattice_order)
        space.cell_nodes.push_back(space.numbering.admit(static_cast<int>(indices[k])));
      space.positions.resize(space.numbering.n_local(), Vector3::Zero());
      const int *nodes = space.nodes(space.cells.size());
      for (int corner = 0; corner < 8; ++corner)
        space.positions[nodes[space.corner_node(corner)]] =
            data->position(cell->vertex_index(corner));
      space.cells.push_back(sub_cell(cell));
    }
  if (degree > 1)
    interpolate_positions(space);
  if (data->has_hanging_nodes)
    add_masters(dofs, space);
  return space;
}

std::size_t DistributedMesh::n_straight_cells() const
{
  return data->placed.n_straight_cells;
}
} // namespace plant_diffusion
