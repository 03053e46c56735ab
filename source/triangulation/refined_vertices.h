#pragma once

#include "triangulation/space.h"
#include <plant_diffusion/mesh/plant_mesh.h>

#include <array>
#include <vector>

namespace plant_diffusion
{
/// The refined cells that a rank owns, followed by their neighbours.
struct RefinedCells
{
  /// A vertex at the centre of a coarser cell's face, or of its edge, whose ends are named twice.
  struct Hanging
  {
    unsigned int vertex;
    std::array<unsigned int, 4> parents;
  };

  std::vector<SubCell> cells;
  /// In deal.II's order.
  std::vector<std::array<unsigned int, 8>> vertices;
  std::vector<Hanging> hanging;
  std::size_t n_owned = 0, n_vertices = 0;
};

struct PlacedVertices
{
  std::vector<Vector3> positions;
  /// The unrefined cells, on all ranks, that were divided by straight lines.
  std::size_t n_straight_cells = 0;
};

/// Puts the vertices on the B-spline volumes, alike on all ranks. An unrefined cell of which that
/// would spoil a part is divided by straight lines, which keeps it valid. `whole` is
/// `mesh.evaluate()`. Collective.
PlacedVertices place_vertices(const PlantMesh &mesh, const MeshPiece &whole,
                              const RefinedCells &refined, MPI_Comm communicator);
} // namespace plant_diffusion
