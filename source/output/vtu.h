#pragma once

#include <plant_diffusion/base/vector.h>

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace plant_diffusion
{
/// The values are VTK's cell types, with 1 and 8 points in VTK's order.
enum class CellShape : std::uint8_t
{
  vertex = 1,
  hexahedron = 12
};

/// Values on points or cells; the components of each are adjacent.
struct DataArray
{
  std::string name;
  std::variant<std::vector<double>, std::vector<float>, std::vector<std::int64_t>,
               std::vector<std::int32_t>, std::vector<std::uint8_t>>
      values;
  int n_components = 1;
};

/// Cells of one shape with their data. It may be empty.
struct VtuGrid
{
  CellShape shape = CellShape::hexahedron;
  std::vector<Vector3> points;
  /// For each cell in turn, the positions of its points in `points`.
  std::vector<std::uint32_t> connectivity;
  /// ParaView colours by the first scalar array of `point_data`, or else of `cell_data`.
  std::vector<DataArray> point_data, cell_data;
};
} // namespace plant_diffusion
