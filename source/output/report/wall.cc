#include "output/report/wall.h"

#include "output/surface.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion::thinning
{
namespace
{
/// Faces of a cell, as in `MeshCell::boundary`.
constexpr int outer_side = 1, start_side = 4, end_side = 5;

/// An octagon still looks round once it is shaded.
constexpr Index min_ring_vertices = 8;

/// The angle by which the wall may turn at a section that is dropped, where one in `axial_step` is
/// to be kept. It trades smooth bends against triangles, so it grows with the need to thin.
double max_turn(double axial_step)
{
  constexpr double least_radians = 0.2, radians_per_section = 0.03, most_radians = 0.8;
  return std::min(least_radians + radians_per_section * axial_step, most_radians);
}

void link(Wall &wall, const std::array<Index, 4> &quad, const MeshCell &cell, bool is_regular)
{
  const auto set = [&](Index v, Index WallVertex::*neighbour, Index to)
  {
    WallVertex &vertex = wall.vertices[v];
    vertex.is_fixed |= !is_regular || (vertex.*neighbour != none && vertex.*neighbour != to) ||
                       (vertex.branch >= 0 && vertex.branch != cell.branch);
    vertex.*neighbour = to;
    vertex.branch = cell.branch;
  };
  const auto [a, b, c, d] = quad;
  set(a, &WallVertex::above, d);
  set(b, &WallVertex::above, c);
  set(c, &WallVertex::below, b);
  set(d, &WallVertex::below, a);
  set(b, &WallVertex::beside, a);
  set(c, &WallVertex::beside, d);
  wall.quads.push_back(quad);
  if (is_regular && cell.boundary[start_side] == Boundary::root)
    wall.rims.push_back({b, a});
  if (is_regular && cell.boundary[end_side] == Boundary::leaves)
    wall.rims.push_back({d, c});
}
} // namespace

Wall find_wall(const MeshPiece &piece)
{
  std::vector<std::pair<const MeshCell *, int>> faces;
  std::vector<Index> on_wall(piece.vertices.size(), none);
  for (const MeshCell &cell : piece.cells)
    for (int side = 0; side < 6; ++side)
      if (cell.boundary[side] == Boundary::outer_wall)
      {
        faces.emplace_back(&cell, side);
        for (const int corner : face_corners[side])
          on_wall[cell.vertices[corner]] = 0;
      }

  Wall wall;
  for (Index v = 0; v < on_wall.size(); ++v)
    if (on_wall[v] != none)
    {
      on_wall[v] = wall.vertices.size();
      if (wall.vertices.empty() ||
          piece.vertices[wall.vertices.back().vertex].section != piece.vertices[v].section)
        wall.section_starts.push_back(on_wall[v]);
      wall.vertices.push_back({v});
    }
  wall.section_starts.push_back(wall.vertices.size());

  for (const auto &[cell, side] : faces)
  {
    std::array<Index, 4> quad{};
    for (int corner = 0; corner < 4; ++corner)
      quad[corner] = on_wall[cell->vertices[face_corners[side][corner]]];
    link(wall, quad, *cell, side == outer_side);
  }
  return wall;
}

void thin(Wall &wall, const MeshPiece &piece, double ratio)
{
  std::vector<Index> ring_sizes(wall.section_starts.size());
  std::adjacent_difference(wall.section_starts.begin(), wall.section_starts.end(),
                           ring_sizes.begin());
  const auto median = ring_sizes.begin() + ring_sizes.size() / 2;
  std::nth_element(ring_sizes.begin(), median, ring_sizes.end());
  const Index ring_step = std::max<Index>(
      1, std::min<Index>(*median / min_ring_vertices, std::lround(std::sqrt(ratio))));
  const double axial_step = ratio / ring_step;
  const double least_cosine = std::cos(max_turn(axial_step));

  const auto position = [&](Index v) -> const Vector3 &
  { return piece.vertices[wall.vertices[v].vertex].position; };
  const auto can_drop = [&](const WallVertex &vertex)
  {
    if (vertex.is_fixed || vertex.below == none || vertex.above == none)
      return false;
    const WallVertex &below = wall.vertices[vertex.below];
    const Vector3 &here = piece.vertices[vertex.vertex].position;
    const Vector3 in = here - position(below.anchor == none ? vertex.below : below.anchor);
    const Vector3 out = position(vertex.above) - here;
    return below.n_dropped + 1 < axial_step &&
           in.dot(out) > least_cosine * std::sqrt(in.squaredNorm() * out.squaredNorm());
  };

  for (std::size_t s = 0; s + 1 < wall.section_starts.size(); ++s)
  {
    const Index first = wall.section_starts[s], end = wall.section_starts[s + 1];
    const bool is_dropped =
        std::all_of(wall.vertices.begin() + first, wall.vertices.begin() + end, can_drop);
    for (Index v = first; v < end; ++v)
      if (WallVertex &vertex = wall.vertices[v]; is_dropped)
      {
        const WallVertex &below = wall.vertices[vertex.below];
        vertex.anchor = vertex.merged_into = below.anchor == none ? vertex.below : below.anchor;
        vertex.n_dropped = below.n_dropped + 1;
      }
      else if (!vertex.is_fixed && (v - first) % ring_step != 0 && vertex.beside + 1 == v)
        vertex.merged_into = vertex.beside;
  }
}
} // namespace plant_diffusion::thinning
