#include "triangulation/distributed_mesh.h"

#include "triangulation/coarse_cells.h"
#include "triangulation/refined_vertices.h"
#include <plant_diffusion/base/error.h>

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

/// Where a cell of the triangulation lies in the plant's mesh, and how it is turned against it.
struct Descent
{
  SubCell box;
  Turn turn;
};

Descent descent_of(const CellIterator &cell, const MeshPiece &piece)
{
  if (cell->level() == 0)
    return {{static_cast<std::uint32_t>(cell->index())},
            turn_of(*cell, piece.cells[cell->index()])};
  const CellIterator parent = cell->parent();
  int child = 0;
  while (parent->child_index(child) != cell->index())
    ++child;
  Descent result = descent_of(parent, piece);
  result.box.size /= 2;
  result.box.origin += result.box.size * lattice_point(result.turn[child], 1).cast<float>();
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

RefinedCells refined_cells(const dealii::Triangulation<3> &triangulation, const MeshPiece &piece,
                           bool has_hanging_nodes)
{
  RefinedCells result;
  result.n_vertices = triangulation.n_vertices();
  const auto add = [&](const CellIterator &cell)
  {
    const auto [box, turn] = descent_of(cell, piece);
    result.cells.push_back(box);
    auto &vertices = result.vertices.emplace_back();
    for (int corner = 0; corner < 8; ++corner)
      vertices[turn[corner]] = cell->vertex_index(corner);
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

/// The shape function of a turned cell at each `lattice_point` of its ancestor's frame.
std::vector<unsigned int> lattice_order(const dealii::FE_Q<3> &element, const Turn &turn)
{
  const int degree = static_cast<int>(element.degree);
  std::vector<unsigned int> order(element.n_dofs_per_cell());
  for (unsigned int k = 0; k < order.size(); ++k)
  {
    const dealii::Point<3> &point = element.get_unit_support_points()[k];
    Vector3 turned = Vector3::Zero();
    for (int corner = 0; corner < 8; ++corner)
      turned +=
          corner_weight(corner, {point[0], point[1], point[2]}) * lattice_point(turn[corner], 1);
    order[std::lround(degree * turned.dot(Vector3(1, degree + 1, (degree + 1) * (degree + 1))))] =
        k;
  }
  return order;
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
    placed = place_vertices(mesh, *piece, refined_cells(*triangulation, *piece, has_hanging_nodes),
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
  auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<3>>(communicator);
  make_triangulation(*data->piece, *forest);
  // deal.II tells p4est that all cells at an edge agree on its direction, whether they do or not.
  if (p8est_connectivity_is_valid(forest->get_p4est()->connectivity) == 0)
    throw InputError({mesh.skeleton().source},
                     "p4est cannot take this mesh, since its cells cannot be turned to agree on "
                     "the direction of their edges",
                     "Ask for more vertices in place of refinements, or for hollow stems.");
  data->triangulation = std::move(forest);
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
  dealii::DoFHandler<3> dofs(*data->triangulation);
  dofs.distribute_dofs(element);

  Space space;
  space.degree = degree;
  space.piece = data->piece;
  space.numbering = {dofs.get_communicator(), static_cast<int>(dofs.n_locally_owned_dofs())};
  space.positions.resize(space.numbering.n_owned, Vector3::Zero());
  std::map<Turn, std::vector<unsigned int>> orders;
  std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const auto [box, turn] = descent_of(cell, *data->piece);
      std::vector<unsigned int> &order = orders[turn];
      if (order.empty())
        order = lattice_order(element, turn);
      cell->get_dof_indices(indices);
      for (const unsigned int k : order)
        space.cell_nodes.push_back(space.numbering.admit(static_cast<int>(indices[k])));
      space.positions.resize(space.numbering.n_local(), Vector3::Zero());
      const int *nodes = space.nodes(space.cells.size());
      for (int corner = 0; corner < 8; ++corner)
        space.positions[nodes[space.corner_node(turn[corner])]] =
            data->position(cell->vertex_index(corner));
      space.cells.push_back(box);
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
