#pragma once

#include <plant_diffusion/base/hexahedron.h>
#include <plant_diffusion/mesh/plant_mesh.h>

#include <cstdint>
#include <vector>

namespace plant_diffusion
{
/// The scaled Jacobians and the validity of a set of cells. The reports of disjoint sets combine
/// by the least `min`, the sums of `sum`, `n_invalid` and `histogram`, and joining `invalid_nodes`.
struct QualityReport
{
  static constexpr int n_bins = 20000;

  double min = 1, sum = 0;
  std::uint64_t n_invalid = 0;
  /// Counts of the cells in equal bins from -1 to 1.
  std::vector<std::uint64_t> histogram = std::vector<std::uint64_t>(n_bins, 0);
  /// The ids of the skeleton nodes at invalid cells, each once.
  std::vector<NodeId> invalid_nodes;

  std::uint64_t n_cells() const;
  double mean() const;
  /// The value below which this share of the cells lies, to the width of a bin.
  double quantile(double share) const;
};

/// Measures and proves a range of cells, holding only a few of them at a time.
QualityReport assess(const PlantMesh &mesh, CellRange range);
} // namespace plant_diffusion
