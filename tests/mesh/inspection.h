#pragma once

#include "skeleton/branch_graph.h"
#include <plant_diffusion/mesh/quality.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace plant_diffusion
{
inline MeshOptions with_ratio(double inner_radius_ratio)
{
  MeshOptions options;
  options.volume.inner_radius_ratio = inner_radius_ratio;
  return options;
}

/// The tips that touch an edge which is not on their own way to the root.
inline long n_covered_tips(const Skeleton &skeleton)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<int> n_children = count_children(skeleton);
  long count = 0;
  for (int tip = 0; tip < static_cast<int>(nodes.size()); ++tip)
  {
    if (n_children[tip] > 0)
      continue;
    std::vector<bool> is_own(nodes.size(), false);
    for (int i = tip; i >= 0; i = nodes[i].parent)
      is_own[i] = true;
    bool is_covered = false;
    for (std::size_t i = 0; i < nodes.size() && !is_covered; ++i)
      if (!is_own[i] && nodes[i].parent >= 0)
      {
        const Vector3 edge = nodes[nodes[i].parent].position - nodes[i].position,
                      x = nodes[tip].position - nodes[i].position;
        const double t =
            edge.isZero(0) ? 0 : std::clamp(x.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
        is_covered = (x - t * edge).norm() <= nodes[i].radius + nodes[tip].radius;
      }
    count += is_covered ? 1 : 0;
  }
  return count;
}

/// Checks that cells are valid and good enough, that each face is either shared by two cells or
/// marked as boundary, that the numbering has no gaps, and that the mesh has one piece per root
/// with no handle but the lumen's.
inline void expect_sound(const PlantMesh &mesh, double least_quality = 0.2)
{
  const QualityReport quality = assess(mesh, {0, mesh.n_cells()});
  EXPECT_EQ(quality.n_invalid, 0U);
  EXPECT_GE(quality.min, least_quality);

  const MeshPiece piece = mesh.evaluate();
  ASSERT_EQ(piece.cells.size(), mesh.n_cells());
  ASSERT_EQ(piece.vertices.size(), mesh.n_vertices());
  EXPECT_EQ(piece.vertices.back().index + 1, mesh.n_vertices());

  static constexpr std::array<std::array<int, 4>, 6> sides{
      {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {2, 3, 7, 6}, {0, 3, 2, 1}, {4, 5, 6, 7}}};
  // A face is known by its lowest vertex and the one opposite.
  std::vector<std::pair<std::uint64_t, Boundary>> faces;
  std::vector<std::uint32_t> on_boundary;
  std::array<long, 256> n_faces{};
  for (const MeshCell &cell : piece.cells)
    for (int f = 0; f < 6; ++f)
    {
      std::array<std::uint32_t, 4> v{};
      for (int k = 0; k < 4; ++k)
        v[k] = cell.vertices[sides[f][k]];
      std::rotate(v.begin(), std::min_element(v.begin(), v.end()), v.end());
      faces.emplace_back(std::uint64_t{v[0]} << 32 | v[2], cell.boundary[f]);
      ++n_faces[static_cast<int>(cell.boundary[f])];
      if (cell.boundary[f] != Boundary::none)
        on_boundary.insert(on_boundary.end(), v.begin(), v.end());
    }
  std::sort(faces.begin(), faces.end());
  int n_mismatches = 0;
  for (std::size_t k = 0, end = 0; k < faces.size(); k = end)
  {
    while (end < faces.size() && faces[end].first == faces[k].first)
      ++end;
    n_mismatches += end - k != (faces[k].second == Boundary::none ? 2 : 1);
  }
  EXPECT_EQ(n_mismatches, 0);

  // A closed surface of F quadrilaterals has V - F = 2 (pieces - handles). A solid plant has no
  // handle, and a hollow one has one for each tip.
  const long n_quads = static_cast<long>(on_boundary.size() / 4);
  std::sort(on_boundary.begin(), on_boundary.end());
  const long n_points = std::unique(on_boundary.begin(), on_boundary.end()) - on_boundary.begin();
  const auto &nodes = mesh.skeleton().nodes;
  const long n_roots =
      std::count_if(nodes.begin(), nodes.end(), [](const SkeletonNode &n) { return n.parent < 0; });
  const long n_tips = n_roots * n_faces[static_cast<int>(Boundary::leaves)] /
                      n_faces[static_cast<int>(Boundary::root)];
  EXPECT_EQ(n_points - n_quads,
            2 * (n_roots - (mesh.options().volume.inner_radius_ratio > 0 ? n_tips : 0)));

  // Every tip is meshed or reported.
  const std::vector<int> n_children = count_children(mesh.skeleton());
  const std::vector<Repair> repairs = mesh.repairs();
  const auto n_repairs = [&repairs](const char *kind)
  {
    return std::count_if(repairs.begin(), repairs.end(),
                         [kind](const Repair &r) { return r.kind == kind; });
  };
  const long n_missing = std::count(n_children.begin(), n_children.end(), 0) - n_tips -
                         n_repairs("buried_twig_dropped");
  EXPECT_GE(n_missing, 0);
  // A merged branch accounts for a tip only if that lies in another branch.
  EXPECT_LE(n_missing, n_repairs("merged_nodes") +
                           std::min(n_repairs("branch_merged"), n_covered_tips(mesh.skeleton())));
}
} // namespace plant_diffusion
