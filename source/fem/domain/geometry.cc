#include "fem/domain/geometry.h"

#include "fem/domain/cell_location.h"
#include "fem/domain/incidence.h"
#include "fem/domain/jacobian_bound.h"
#include "fem/vector.h"
#include "fem/versions.h"
#include "mesh/cell_map.h"

#include <plant_diffusion/base/hexahedron.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/fe/mapping_q_cache.h>

#include <algorithm>
#include <set>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;
using mesh::Collars;

/// A refined cell of degree 1 must keep this share of its ancestor's scaled Jacobian.
constexpr double least_kept_quality = 0.5;

/// The support points of a mapping, as a continuous finite element field. So neighbours agree on
/// them, on any ranks and across hanging nodes.
class SupportPoints
{
public:
  SupportPoints(const PlantMesh &mesh, const MeshPiece &piece, const Vector3 &origin,
                unsigned int degree, const Triangulation<3> &triangulation)
      : mesh(mesh), piece(piece), origin(origin), fe(degree), dof_handler(triangulation),
        incidence(piece), bound(nodes_along_an_edge(fe)),
        lexicographic(fe.get_poly_space_numbering_inverse())
  {
    dof_handler.distribute_dofs(fe);
    const IndexSet &owned = dof_handler.locally_owned_dofs();
    const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
    reinit(hanging_nodes, owned, relevant);
    DoFTools::make_hanging_node_constraints(dof_handler, hanging_nodes);
    hanging_nodes.close();
    for (Vector &coordinate : coordinates)
      coordinate.reinit(owned, relevant, communicator_of(triangulation));
    find_own_points();
  }

  /// Puts the points on the splines, except in unrefined cells of which that spoils any part.
  /// Returns the number of those. Collective.
  std::size_t place()
  {
    put_on_splines();
    // Straightening a cell moves the points that it shares, which may spoil a neighbour in turn.
    std::set<MeshIndex> straight;
    std::vector<bool> has_moved(piece.cells.size(), true);
    while (true)
    {
      share_positions();
      const std::size_t n_before = straight.size();
      for (const std::vector<MeshIndex> &spoiled : Utilities::MPI::all_gather(
               communicator_of(dof_handler.get_triangulation()), find_spoiled_ancestors(has_moved)))
        straight.insert(spoiled.begin(), spoiled.end());
      if (straight.size() == n_before)
        return n_before;
      has_moved = straighten(straight);
    }
  }

  /// In the order of `FE_Q` and `MappingQ`, for an active cell that is not artificial.
  std::vector<Point<3>> of(const CellAccessor<3> &cell) const
  {
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    DoFHandler<3>::active_cell_iterator(&dof_handler.get_triangulation(), cell.level(),
                                        cell.index(), &dof_handler)
        ->get_dof_indices(indices);
    std::vector<Point<3>> points;
    points.reserve(indices.size());
    for (const types::global_dof_index i : indices)
      points.emplace_back(coordinates[0](i), coordinates[1](i), coordinates[2](i));
    return points;
  }

  /// Those of the straight cell between the vertices, for any cell.
  std::vector<Point<3>> between_vertices(const CellAccessor<3> &cell) const
  {
    std::array<Vector3, 8> corners;
    for (const unsigned int v : cell.vertex_indices())
      corners[vtk_corner[v]] = to_vector(cell.vertex(v));
    std::vector<Point<3>> points;
    for (const Point<3> &unit_point : fe.get_unit_support_points())
      points.push_back(to_point(trilinear(corners, to_vector(unit_point))));
    return points;
  }

private:
  struct OwnPoint
  {
    types::global_dof_index index;
    /// In any unrefined cell that has it.
    PointInCell place;
  };

  static std::vector<double> nodes_along_an_edge(const FE_Q<3> &fe)
  {
    std::vector<double> nodes;
    const std::vector<unsigned int> lexicographic = fe.get_poly_space_numbering_inverse();
    for (unsigned int k = 0; k <= fe.degree; ++k)
      nodes.push_back(fe.unit_support_point(lexicographic[k])[0]);
    return nodes;
  }

  void find_own_points()
  {
    const IndexSet &owned = dof_handler.locally_owned_dofs();
    std::vector<bool> is_found(owned.n_elements(), false);
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    own_points.reserve(owned.n_elements());
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
      {
        const CellLocation location = locate(*cell, piece);
        cell->get_dof_indices(indices);
        for (unsigned int i = 0; i < indices.size(); ++i)
          if (owned.is_element(indices[i]) && !is_found[owned.index_within_set(indices[i])])
          {
            is_found[owned.index_within_set(indices[i])] = true;
            own_points.push_back(
                {indices[i], {location.ancestor, location.in_ancestor(fe.unit_support_point(i))}});
          }
      }
  }

  /// Inside a junction two cells may disagree about their common face. The first cell that has a
  /// point decides, whatever the ranks.
  void put_on_splines()
  {
    std::vector<OwnPoint> decided;
    decided.reserve(own_points.size());
    for (const auto &[index, place] : own_points)
      if (is_corner(place.reference))
        set(index, straight_position(place));
      else
        decided.push_back({index, incidence.cells_at(place).front()});
    std::stable_sort(decided.begin(), decided.end(),
                     [](const auto &a, const auto &b) { return a.place.cell < b.place.cell; });

    // Refinement at degree 1 keeps the straight collars of `PlantMesh::map`.
    const Collars collars = fe.degree == 1 ? Collars::straight : Collars::round;
    std::vector<Vector3> references;
    for (auto first = decided.begin(), last = first; first != decided.end();)
    {
      references.clear();
      for (; last != decided.end() && last->place.cell == first->place.cell; ++last)
        references.push_back(last->place.reference);
      for (const Vector3 &position :
           mesh::map_cell(mesh.model(), piece.cells[first->place.cell].index, references, collars))
        set((first++)->index, position - origin);
    }
  }

  /// Returns for each unrefined cell whether that may have moved any of its points.
  std::vector<bool> straighten(const std::set<MeshIndex> &cells)
  {
    std::vector<bool> is_straight(piece.cells.size());
    for (std::size_t c = 0; c < is_straight.size(); ++c)
      is_straight[c] = cells.count(piece.cells[c].index) > 0;
    std::vector<bool> is_near(piece.cells.size(), false);
    for (std::uint32_t c = 0; c < is_straight.size(); ++c)
      for (int corner = 0; corner < 8 && is_straight[c]; ++corner)
        for (const PointInCell &shared : incidence.cells_at({c, unit_corner(corner)}))
          is_near[shared.cell] = true;

    for (const auto &[index, place] : own_points)
      if (is_near[place.cell])
        for (const PointInCell &shared : incidence.cells_at(place))
          if (is_straight[shared.cell])
            set(index, straight_position(place));
    return is_near;
  }

  static bool is_corner(const Vector3 &reference)
  {
    return (reference.array() == 0 || reference.array() == 1).all();
  }

  Vector3 straight_position(const PointInCell &point) const
  {
    std::array<Vector3, 8> corners = piece.corners(piece.cells[point.cell]);
    for (Vector3 &corner : corners)
      corner -= origin;
    return trilinear(corners, point.reference);
  }

  void set(types::global_dof_index index, const Vector3 &position)
  {
    for (int d = 0; d < 3; ++d)
      coordinates[d](index) = position[d];
  }

  void share_positions()
  {
    for (Vector &coordinate : coordinates)
    {
      coordinate.zero_out_ghost_values();
      hanging_nodes.distribute(coordinate);
      coordinate.update_ghost_values();
    }
  }

  std::vector<MeshIndex> find_spoiled_ancestors(const std::vector<bool> &has_moved) const
  {
    std::set<MeshIndex> spoiled;
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned() && has_moved[ancestor_of(*cell)])
        if (const MeshCell &ancestor = piece.cells[ancestor_of(*cell)];
            !is_sound(of(*cell), ancestor))
          spoiled.insert(ancestor.index);
    return {spoiled.begin(), spoiled.end()};
  }

  bool is_sound(const std::vector<Point<3>> &points, const MeshCell &ancestor) const
  {
    if (fe.degree > 1)
    {
      std::vector<Vector3> lattice;
      lattice.reserve(points.size());
      for (const unsigned int i : lexicographic)
        lattice.push_back(to_vector(points[i]));
      return bound.is_positive(lattice);
    }
    std::array<Vector3, 8> corners;
    for (int corner = 0; corner < 8; ++corner)
      corners[vtk_corner[corner]] = to_vector(points[corner]);
    // No ancestor is better than 1, so it need not be measured for most cells.
    const double quality = scaled_jacobian(corners);
    const bool is_degraded =
        quality < least_kept_quality &&
        quality < least_kept_quality * scaled_jacobian(piece.corners(ancestor));
    return !is_degraded && is_valid(corners);
  }

  const PlantMesh &mesh;
  const MeshPiece &piece;
  const Vector3 origin;
  const FE_Q<3> fe;
  DoFHandler<3> dof_handler;
  AffineConstraints<double> hanging_nodes;
  Incidence incidence;
  const JacobianBound bound;
  /// The element's shape functions, in the order that runs fastest along x.
  const std::vector<unsigned int> lexicographic;
  std::vector<OwnPoint> own_points;
  std::array<Vector, 3> coordinates;
};

bool is_known(const CellAccessor<3> &cell)
{
  return cell.is_active() && !cell.is_artificial();
}
} // namespace

PlantMapping follow_splines(const PlantMesh &mesh, const MeshPiece &piece, const Vector3 &origin,
                            unsigned int degree, Triangulation<3> &triangulation)
{
  if (degree == 1 && triangulation.n_global_levels() == 1)
    return {std::make_unique<MappingQ<3>>(1)};

  SupportPoints points(mesh, piece, origin, degree, triangulation);
  const std::size_t n_straight_cells = points.place();
  for (const auto &cell : triangulation.active_cell_iterators())
    if (is_known(*cell) && cell->level() > 0)
    {
      const std::vector<Point<3>> placed = points.of(*cell);
      for (const unsigned int v : cell->vertex_indices())
        cell->vertex(v) = placed[v];
    }
  if (degree == 1)
    return {std::make_unique<MappingQ<3>>(1), n_straight_cells};

  auto mapping = std::make_unique<MappingQCache<3>>(degree);
  mapping->initialize(triangulation,
                      [&points](const Triangulation<3>::cell_iterator &cell) {
                        return is_known(*cell) ? points.of(*cell) : points.between_vertices(*cell);
                      });
  return {std::move(mapping), n_straight_cells};
}
} // namespace plant_diffusion::fem
