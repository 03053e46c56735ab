#pragma once

#include <plant_diffusion/mesh/quality.h>

#include <array>
#include <map>

namespace plant_diffusion::mesh
{
/// A cell below the target quality. It is plain data, which ranks can exchange as bytes.
struct PoorCell
{
  double quality;
  MeshIndex branch;
  NodeId node;
  std::array<double, 3> center;
};

/// The worst such cell of each branch; of equal ones, that which was added first.
struct PoorCells
{
  std::map<MeshIndex, PoorCell> by_branch;

  void add(const PoorCell &cell)
  {
    if (PoorCell &kept = by_branch.emplace(cell.branch, cell).first->second;
        cell.quality < kept.quality)
      kept = cell;
  }
};

/// As `assess` in quality.h, and adds the cells below `target` to `poor`.
QualityReport assess(const PlantMesh &mesh, CellRange range, double target, PoorCells &poor);
} // namespace plant_diffusion::mesh
