#pragma once

#include <cstddef>

namespace plant_diffusion
{
/// Input beyond these is refused before memory is taken for it. The messages name them as the
/// settings "Limits/File size", "Limits/Unpacked size", "Limits/Nodes", "Limits/Points" and
/// "Limits/Nesting".
struct ReadLimits
{
  std::size_t file_bytes = std::size_t(4096) << 20;
  /// The size of compressed data once it is unpacked.
  std::size_t unpacked_bytes = std::size_t(4096) << 20;
  /// Nodes, and edges, of a skeleton.
  std::size_t nodes = 20'000'000;
  /// Points of a cloud.
  std::size_t points = 200'000'000;
  /// The depth of XML elements and of MATLAB structs.
  std::size_t nesting = 200;
};
} // namespace plant_diffusion
