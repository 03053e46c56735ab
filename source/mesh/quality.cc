#include <plant_diffusion/mesh/quality.h>

#include "base/sort_unique.h"
#include "mesh/poor_cells.h"

#include <algorithm>
#include <numeric>

namespace plant_diffusion
{
std::uint64_t QualityReport::n_cells() const
{
  return std::accumulate(histogram.begin(), histogram.end(), std::uint64_t{0});
}

double QualityReport::mean() const
{
  return sum / static_cast<double>(std::max<std::uint64_t>(n_cells(), 1));
}

double QualityReport::quantile(double share) const
{
  const std::uint64_t n = n_cells();
  if (n == 0)
    return min;
  const auto value_of = [this](std::uint64_t rank)
  {
    int bin = 0;
    for (std::uint64_t below = histogram[0]; below <= rank;)
      below += histogram[++bin];
    return -1 + (2 * bin + 1.0) / n_bins;
  };
  const double position = share * static_cast<double>(n - 1);
  const auto rank = static_cast<std::uint64_t>(position);
  const double low = value_of(rank), high = value_of(std::min(rank + 1, n - 1));
  return low + (position - static_cast<double>(rank)) * (high - low);
}

QualityReport assess(const PlantMesh &mesh, CellRange range)
{
  mesh::PoorCells ignored;
  return mesh::assess(mesh, range, mesh.options().grid.target_quality, ignored);
}

QualityReport mesh::assess(const PlantMesh &mesh, CellRange range, double target, PoorCells &poor)
{
  // Large enough that few sections are evaluated twice, and small enough to need about a megabyte.
  constexpr MeshIndex n_piece_cells = 8192;
  QualityReport report;
  for (MeshIndex first = range.begin; first < range.end; first += n_piece_cells)
  {
    const MeshPiece piece = mesh.evaluate({first, std::min(first + n_piece_cells, range.end)});
    for (const MeshCell &cell : piece.cells)
    {
      const std::array<Vector3, 8> corners = piece.corners(cell);
      const double quality = scaled_jacobian(corners);
      report.min = std::min(report.min, quality);
      report.sum += quality;
      const int bin = static_cast<int>(0.5 * (quality + 1) * QualityReport::n_bins);
      ++report.histogram[std::clamp(bin, 0, QualityReport::n_bins - 1)];
      if (quality < target)
      {
        const Vector3 center = trilinear(corners, Vector3::Constant(0.5));
        poor.add({quality,
                  static_cast<MeshIndex>(cell.branch),
                  mesh.skeleton().nodes[cell.node].id,
                  {center.x(), center.y(), center.z()}});
      }
      if (!is_valid(corners))
      {
        ++report.n_invalid;
        report.invalid_nodes.push_back(mesh.skeleton().nodes[cell.node].id);
      }
    }
  }
  sort_unique(report.invalid_nodes);
  return report;
}
} // namespace plant_diffusion
