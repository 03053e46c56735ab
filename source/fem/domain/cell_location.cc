#include "fem/domain/cell_location.h"

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>

namespace plant_diffusion::fem
{
namespace
{
CellLocation locate_unrefined(const dealii::CellAccessor<3> &cell, const MeshPiece &piece)
{
  const auto &vertices = piece.cells[cell.index()].vertices;
  const auto corner_at = [&](unsigned int vertex)
  {
    const auto found = std::find(vertices.begin(), vertices.end(), cell.vertex_index(vertex));
    return unit_corner(vtk_corner[found - vertices.begin()]);
  };
  CellLocation location{static_cast<std::uint32_t>(cell.index()), corner_at(0), {}};
  for (int d = 0; d < 3; ++d)
    location.edges.col(d) = corner_at(1 << d) - location.corner;
  return location;
}
} // namespace

std::uint32_t ancestor_of(const dealii::CellAccessor<3> &cell)
{
  return cell.level() == 0 ? cell.index() : ancestor_of(*cell.parent());
}

CellLocation locate(const dealii::CellAccessor<3> &cell, const MeshPiece &piece)
{
  if (cell.level() == 0)
    return locate_unrefined(cell, piece);
  const auto parent = cell.parent();
  AssertThrow(parent->n_children() == 8,
              dealii::ExcMessage("The cells of a plant must be refined isotropically."));
  int child = 0;
  while (parent->child_index(child) != cell.index())
    ++child;
  CellLocation location = locate(*parent, piece);
  location.edges /= 2;
  location.corner += location.edges * unit_corner(child);
  return location;
}
} // namespace plant_diffusion::fem
