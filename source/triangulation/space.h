#pragma once

#include "triangulation/numbering.h"
#include <plant_diffusion/mesh/mesh_piece.h>

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace plant_diffusion
{
/// Turns a corner's number in deal.II's order, where x runs fastest, into VTK's, and back.
inline constexpr std::array<int, 8> vtk_corner = {0, 1, 3, 2, 4, 5, 7, 6};

/// The reference coordinates of point `k` in a lattice of degree + 1 points a side.
inline Vector3 lattice_point(int k, int degree)
{
  const int n = degree + 1;
  return Eigen::Vector3i(k % n, k / n % n, k / n / n).cast<double>() / degree;
}

/// The trilinear weight of a corner, in deal.II's order, at reference coordinates.
inline double corner_weight(int corner, const Vector3 &reference)
{
  double weight = 1;
  for (int d = 0; d < 3; ++d)
    weight *= (corner >> d & 1) ? reference[d] : 1 - reference[d];
  return weight;
}

/// A cell of the triangulation, as a cube in the reference coordinates of an unrefined cell.
/// Halves of halves are exact in `float`.
struct SubCell
{
  /// A position in `MeshPiece::cells`.
  std::uint32_t ancestor = 0;
  Eigen::Vector3f origin = Eigen::Vector3f::Zero();
  float size = 1;

  Vector3 in_ancestor(const Vector3 &reference) const
  {
    return origin.cast<double>() + static_cast<double>(size) * reference;
  }
};

/// A rank's part of a space of Lagrange elements on trilinear cells, in plain arrays.
struct Space
{
  /// A hanging node's value is the weighted sum of its masters'.
  struct Master
  {
    int node;
    double weight;
  };

  int degree = 1;
  std::shared_ptr<const MeshPiece> piece;
  /// The cells that this rank owns.
  std::vector<SubCell> cells;
  /// For each cell in turn the local numbers of its nodes, in the order of `lattice_point`.
  std::vector<int> cell_nodes;
  Numbering numbering;
  /// By local number; set for the nodes of `cells`.
  std::vector<Vector3> positions;
  /// By local number, or empty where no node hangs.
  std::vector<std::vector<Master>> masters;

  int n_cell_nodes() const { return (degree + 1) * (degree + 1) * (degree + 1); }
  const int *nodes(std::size_t cell) const { return &cell_nodes[cell * n_cell_nodes()]; }
  bool hangs(int node) const { return !masters.empty() && !masters[node].empty(); }
  /// The position in a cell's nodes of a corner in deal.II's order.
  int corner_node(int corner) const
  {
    return degree *
           ((corner & 1) + (degree + 1) * ((corner >> 1 & 1) + (degree + 1) * (corner >> 2)));
  }
};
} // namespace plant_diffusion
