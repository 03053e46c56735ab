#pragma once

#include "base/atomic_file.h"
#include <plant_diffusion/base/vector.h>

#include <cstdint>
#include <filesystem>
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

/// The index of pieces that have the arrays of `layout`. Their paths are relative to the index.
void write_pvtu(const std::filesystem::path &path, const VtuGrid &layout,
                const std::vector<std::string> &pieces);

/// A series that ParaView plays at times 0, 1, ... The paths are relative to the series.
void write_pvd(const std::filesystem::path &path, const std::vector<std::string> &files);

/// Writes a VTU file in parts and in any order, so that the caller need not hold the whole grid.
/// It is raw binary, with Float64 points.
class VtuWriter
{
public:
  /// `layout` gives the shape and the names and types of the arrays; its values are not read.
  VtuWriter(const std::filesystem::path &path, const VtuGrid &layout, std::uint64_t n_points,
            std::uint64_t n_cells);
  /// Writes a whole grid and leaves only the `commit`.
  VtuWriter(const std::filesystem::path &path, const VtuGrid &grid);

  void write_points(std::uint64_t first_point, const std::vector<Vector3> &points,
                    const std::vector<DataArray> &point_data = {});
  /// `connectivity` counts the points of the whole file, in `std::uint32_t` or `std::uint64_t`.
  template <typename Index>
  void write_cells(std::uint64_t first_cell, const std::vector<Index> &connectivity,
                   const std::vector<DataArray> &cell_data);
  void commit() { file.commit(); }

private:
  /// Where an array's values start in the file, and the bytes of one point or cell.
  struct Block
  {
    std::uint64_t start = 0, stride = 0;
  };

  void write_block(const Block &block, std::uint64_t first, std::string_view bytes);
  void write_arrays(const std::vector<Block> &blocks, std::uint64_t first, std::uint64_t n_items,
                    const std::vector<DataArray> &arrays);
  template <typename Stored, typename Index>
  void write_topology(std::uint64_t first_cell, const std::vector<Index> &connectivity);

  AtomicFile file;
  CellShape shape;
  bool needs_64_bits;
  Block point_block, connectivity_block, offset_block, type_block;
  std::vector<Block> point_data_blocks, cell_data_blocks;
};
} // namespace plant_diffusion
