#include "triangulation/refined_vertices.h"

#include <plant_diffusion/mesh/quality.h>

#include <algorithm>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// A refined cell must keep this share of its ancestor's scaled Jacobian.
constexpr double least_kept_quality = 0.5;

/// A point in the reference coordinates of an unrefined cell.
struct Location
{
  std::uint32_t cell;
  Vector3 reference;
};

/// Finds all unrefined cells that hold a point, however they are turned against each other.
class Holders
{
public:
  explicit Holders(const MeshPiece &whole) : whole(whole), starts(whole.vertices.size() + 1, 0)
  {
    for (const MeshCell &cell : whole.cells)
      for (const std::uint32_t vertex : cell.vertices)
        ++starts[vertex];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    cells_at.resize(starts.back());
    for (auto cell = static_cast<std::uint32_t>(whole.cells.size()); cell-- > 0;)
      for (const std::uint32_t vertex : whole.cells[cell].vertices)
        cells_at[--starts[vertex]] = cell;
  }

  /// In ascending order of the cells. The result lasts until the next call.
  const std::vector<Location> &of(const Location &location)
  {
    support.clear();
    for (int corner = 0; corner < 8; ++corner)
      if (const double weight = corner_weight(corner, location.reference); weight > 0)
        support.emplace_back(whole.cells[location.cell].vertices[vtk_corner[corner]], weight);
    found.clear();
    for (std::size_t k = starts[support[0].first]; k < starts[support[0].first + 1]; ++k)
      add_if_it_holds(cells_at[k]);
    return found;
  }

private:
  void add_if_it_holds(std::uint32_t cell)
  {
    const auto &vertices = whole.cells[cell].vertices;
    Vector3 reference = Vector3::Zero();
    for (const auto &[vertex, weight] : support)
    {
      const auto corner = std::find(vertices.begin(), vertices.end(), vertex) - vertices.begin();
      if (corner == 8)
        return;
      reference += weight * lattice_point(vtk_corner[corner], 1);
    }
    found.push_back({cell, reference});
  }

  const MeshPiece &whole;
  std::vector<std::size_t> starts;
  std::vector<std::uint32_t> cells_at;
  std::vector<std::pair<std::uint32_t, double>> support;
  std::vector<Location> found;
};

struct LocatedVertex
{
  unsigned int vertex;
  Location location;
};

/// Each vertex in the first cell that holds it, so that all ranks evaluate the same spline. The
/// result is sorted by that cell.
std::vector<LocatedVertex> locate(const RefinedCells &refined, Holders &holders)
{
  std::vector<LocatedVertex> result;
  std::vector<bool> seen(refined.n_vertices, false);
  for (std::size_t c = 0; c < refined.cells.size(); ++c)
    for (int corner = 0; corner < 8; ++corner)
      if (const unsigned int vertex = refined.vertices[c][corner]; !seen[vertex])
      {
        seen[vertex] = true;
        const SubCell &cell = refined.cells[c];
        const Location here{cell.ancestor, cell.in_ancestor(lattice_point(corner, 1))};
        result.push_back({vertex, holders.of(here).front()});
      }
  std::sort(result.begin(), result.end(),
            [](const auto &a, const auto &b) { return a.location.cell < b.location.cell; });
  return result;
}

void put_on_splines(const PlantMesh &mesh, const std::vector<LocatedVertex> &located,
                    std::vector<Vector3> &positions)
{
  std::vector<Vector3> references;
  for (std::size_t begin = 0, end = 0; begin < located.size(); begin = end)
  {
    const std::uint32_t cell = located[begin].location.cell;
    references.clear();
    for (; end < located.size() && located[end].location.cell == cell; ++end)
      references.push_back(located[end].location.reference);
    const std::vector<Vector3> points = mesh.map(cell, references);
    for (std::size_t k = begin; k < end; ++k)
      positions[located[k].vertex] = points[k - begin];
  }
}

Vector3 straight_position(const MeshPiece &whole, const Location &location)
{
  const std::array<Vector3, 8> corners = whole.corners(whole.cells[location.cell]);
  Vector3 offset = Vector3::Zero();
  for (int corner = 1; corner < 8; ++corner)
    offset +=
        corner_weight(corner, location.reference) * (corners[vtk_corner[corner]] - corners[0]);
  return corners[0] + offset;
}

void flag_spoiled_ancestors(const MeshPiece &whole, const RefinedCells &refined,
                            const std::vector<Vector3> &positions, std::vector<std::uint8_t> &flags)
{
  for (std::size_t c = 0; c < refined.n_owned; ++c)
  {
    std::array<Vector3, 8> corners;
    for (int corner = 0; corner < 8; ++corner)
      corners[vtk_corner[corner]] = positions[refined.vertices[c][corner]];
    const std::uint32_t ancestor = refined.cells[c].ancestor;
    const double quality = scaled_jacobian(corners);
    const bool degraded =
        quality < least_kept_quality &&
        quality < least_kept_quality * scaled_jacobian(whole.corners(whole.cells[ancestor]));
    if (degraded || !is_valid(corners))
      flags[ancestor] = 1;
  }
}
} // namespace

PlacedVertices place_vertices(const PlantMesh &mesh, const MeshPiece &whole,
                              const RefinedCells &refined, MPI_Comm communicator)
{
  Holders holders(whole);
  const std::vector<LocatedVertex> located = locate(refined, holders);
  PlacedVertices result{std::vector<Vector3>(refined.n_vertices, Vector3::Zero())};
  std::vector<Vector3> &positions = result.positions;
  put_on_splines(mesh, located, positions);

  // Straightening a cell moves the vertices that it shares, which may spoil a neighbour in turn.
  std::vector<std::uint8_t> straight(whole.cells.size(), 0);
  while (true)
  {
    for (const auto &[vertex, p] : refined.hanging)
      positions[vertex] =
          (positions[p[0]] + positions[p[1]] + positions[p[2]] + positions[p[3]]) / 4;
    flag_spoiled_ancestors(whole, refined, positions, straight);
    MPI_Allreduce(MPI_IN_PLACE, straight.data(), static_cast<int>(straight.size()), MPI_UINT8_T,
                  MPI_MAX, communicator);
    const std::size_t n_straight = std::count(straight.begin(), straight.end(), 1);
    if (n_straight == result.n_straight_cells)
      return result;
    result.n_straight_cells = n_straight;
    for (const auto &[vertex, location] : located)
      for (const Location &holder : holders.of(location))
        if (straight[holder.cell])
          positions[vertex] = straight_position(whole, location);
  }
}
} // namespace plant_diffusion
