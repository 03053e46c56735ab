// The wall is thinned by merging vertices along the cells' own axes: whole sections into the one
// before them, and vertices of a ring into their neighbour. Merging cannot open a crack, and unlike
// clustering on a grid it keeps thin twigs round.

#include <plant_diffusion/base/atomic_file.h>
#include <plant_diffusion/mesh/quality.h>
#include <plant_diffusion/output/surface.h>
#include <plant_diffusion/output/surface_sample.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace plant_diffusion
{
namespace
{
using Index = std::uint32_t;
constexpr Index none = std::numeric_limits<Index>::max();
constexpr int outer_side = 1, start_side = 4, end_side = 5;

struct WallVertex
{
  /// A position in the piece.
  Index vertex;
  /// Its neighbours towards the root, towards the tips and back around the ring.
  Index below = none, above = none, beside = none;
  Index merged_into = none;
  int branch = -1;
  /// Whether it lies where branches meet, or the grid is otherwise not regular.
  bool is_fixed = false;
  /// The last vertex below it that was kept, and how many were dropped since then.
  Index anchor = none, n_dropped = 0;
};

struct Wall
{
  /// Sorted as in the piece, so each section is a run of them.
  std::vector<WallVertex> vertices;
  std::vector<std::array<Index, 4>> quads;
  /// The edges of the wall around roots and tips, anticlockwise from outside.
  std::vector<std::array<Index, 2>> rims;
  /// The first vertex of each section, and the end of the last.
  std::vector<Index> section_starts;

  Index survivor(Index v) const
  {
    while (vertices[v].merged_into != none)
      v = vertices[v].merged_into;
    return v;
  }
};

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

/// Merges about `ratio` vertices into one, but keeps eight to a ring and the sections at bends.
void thin(Wall &wall, const MeshPiece &piece, double ratio)
{
  std::vector<Index> ring_sizes(wall.section_starts.size());
  std::adjacent_difference(wall.section_starts.begin(), wall.section_starts.end(),
                           ring_sizes.begin());
  const auto median = ring_sizes.begin() + ring_sizes.size() / 2;
  std::nth_element(ring_sizes.begin(), median, ring_sizes.end());
  const Index ring_step = std::max<Index>(1, std::min<Index>(*median / 8, 0.5 + std::sqrt(ratio)));
  const double axial_step = ratio / ring_step;
  const double least_cosine = std::cos(std::min(0.2 + 0.03 * axial_step, 0.8));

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

/// For each vertex the worst cell on its radial line, or in the pith of its section.
std::vector<float> quality_beneath(const MeshPiece &piece)
{
  std::vector<float> quality(piece.vertices.size(), 1), of_pith(piece.vertices.size(), 1);
  for (const MeshCell &cell : piece.cells)
  {
    const auto value = static_cast<float>(scaled_jacobian(piece.corners(cell)));
    std::vector<float> &least = cell.material == Material::pith ? of_pith : quality;
    for (const Index v : cell.vertices)
      least[v] = std::min(least[v], value);
  }
  for (std::size_t first = 0, end = 0; first < quality.size(); first = end)
  {
    float in_pith = 1;
    for (; end < quality.size() && piece.vertices[end].section == piece.vertices[first].section;
         ++end)
      in_pith = std::min(in_pith, of_pith[end]);
    for (std::size_t v = first; v < end; ++v)
    {
      const bool continues_line = v > 0 && piece.vertices[v].line == piece.vertices[v - 1].line;
      quality[v] = std::min(quality[v], continues_line ? quality[v - 1] : in_pith);
    }
  }
  return quality;
}
} // namespace

SurfaceSample sample_surface(const MeshPiece &piece, MeshIndex n_mesh_cells,
                             const std::vector<double> &concentration, std::size_t n_triangles)
{
  Wall wall = find_wall(piece);
  if (wall.quads.empty())
    return {};
  const double share = double(piece.cells.size()) / double(n_mesh_cells);
  thin(wall, piece, 2 * double(wall.quads.size()) / (share * double(n_triangles)));

  SurfaceSample sample;
  const std::vector<float> quality = quality_beneath(piece);
  std::vector<Index> shown_as(wall.vertices.size(), none);
  for (Index w = 0; w < wall.vertices.size(); ++w)
  {
    const Index survivor = wall.survivor(w), v = wall.vertices[survivor].vertex;
    if (shown_as[survivor] == none)
    {
      shown_as[survivor] = sample.vertices.size();
      const Vector3 &point = piece.vertices[v].position;
      sample.vertices.push_back({{point.x(), point.y(), point.z()},
                                 1,
                                 concentration.empty() ? NAN : float(concentration[v])});
    }
    shown_as[w] = shown_as[survivor];
    float &least = sample.vertices[shown_as[w]].quality;
    least = std::min(least, quality[wall.vertices[w].vertex]);
  }

  const auto add_triangle = [&](Index u, Index v, Index w)
  {
    const Index a = shown_as[u], b = shown_as[v], c = shown_as[w];
    if (a != b && b != c && c != a)
      sample.triangles.push_back({a, b, c});
  };
  for (const auto &[a, b, c, d] : wall.quads)
  {
    add_triangle(a, b, c);
    add_triangle(a, c, d);
  }
  for (const auto &[a, b] : wall.rims)
    add_triangle(std::upper_bound(wall.section_starts.begin(), wall.section_starts.end(), a)[-1], a,
                 b);
  return sample;
}

SurfaceSample sample_surface(const PlantMesh &mesh)
{
  SurfaceSample sample;
  for_each_piece(mesh, [&](const MeshPiece &piece)
                 { sample.append(sample_surface(piece, mesh.n_cells())); });
  return sample;
}

void SurfaceSample::append(const SurfaceSample &other)
{
  const Index first = vertices.size();
  vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
  for (const auto &[a, b, c] : other.triangles)
    triangles.push_back({first + a, first + b, first + c});
}

std::string SurfaceSample::to_bytes() const
{
  const std::array<std::size_t, 2> sizes{vertices.size(), triangles.size()};
  return std::string(bytes_of(&sizes, 1))
      .append(bytes_of(vertices.data(), vertices.size()))
      .append(bytes_of(triangles.data(), triangles.size()));
}

SurfaceSample SurfaceSample::from_bytes(std::string_view bytes)
{
  const auto take = [&](auto &values)
  {
    const std::size_t size = bytes_of(values.data(), values.size()).size();
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char *>(values.data()), size));
  };
  std::array<std::size_t, 2> sizes{};
  take(sizes);
  SurfaceSample sample;
  sample.vertices.resize(sizes[0]);
  sample.triangles.resize(sizes[1]);
  take(sample.vertices);
  take(sample.triangles);
  return sample;
}
} // namespace plant_diffusion
