#pragma once

// The wall is thinned by merging vertices along the cells' own axes: whole sections into the one
// before them, and vertices of a ring into their neighbour. Merging cannot open a crack, and unlike
// clustering on a grid it keeps thin twigs round.

#include <plant_diffusion/mesh/mesh_piece.h>

#include <limits>

namespace plant_diffusion::thinning
{
using Index = std::uint32_t;
inline constexpr Index none = std::numeric_limits<Index>::max();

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

/// The outer wall of a piece.
Wall find_wall(const MeshPiece &piece);

/// Merges about `ratio` vertices into one, but keeps eight to a ring and the sections at bends.
void thin(Wall &wall, const MeshPiece &piece, double ratio);
} // namespace plant_diffusion::thinning
