#include "fem/domain/incidence.h"

#include "fem/domain/cell_location.h"

#include <deal.II/base/geometry_info.h>

#include <algorithm>
#include <numeric>

namespace plant_diffusion::fem
{
Incidence::Incidence(const MeshPiece &piece) : piece(piece), starts(piece.vertices.size() + 1, 0)
{
  for (const MeshCell &cell : piece.cells)
    for (const std::uint32_t vertex : cell.vertices)
      ++starts[vertex];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  cells_at_vertices.resize(starts.back());
  for (auto cell = static_cast<std::uint32_t>(piece.cells.size()); cell-- > 0;)
    for (const std::uint32_t vertex : piece.cells[cell].vertices)
      cells_at_vertices[--starts[vertex]] = cell;
}

const std::vector<PointInCell> &Incidence::cells_at(const PointInCell &point)
{
  span.clear();
  for (int corner = 0; corner < 8; ++corner)
    if (const double weight =
            dealii::GeometryInfo<3>::d_linear_shape_function(to_point(point.reference), corner);
        weight > 0)
      span.emplace_back(piece.cells[point.cell].vertices[vtk_corner[corner]], weight);
  found.clear();
  const std::uint32_t vertex = span.front().first;
  for (std::size_t k = starts[vertex]; k < starts[vertex + 1]; ++k)
    add_if_shared(cells_at_vertices[k]);
  return found;
}

void Incidence::add_if_shared(std::uint32_t cell)
{
  const auto &vertices = piece.cells[cell].vertices;
  Vector3 reference = Vector3::Zero();
  for (const auto &[vertex, weight] : span)
  {
    const auto corner = std::find(vertices.begin(), vertices.end(), vertex);
    if (corner == vertices.end())
      return;
    reference += weight * unit_corner(vtk_corner[corner - vertices.begin()]);
  }
  found.push_back({cell, reference});
}
} // namespace plant_diffusion::fem
