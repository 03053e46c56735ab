#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace plant_diffusion
{
/// A square picture of a few colours.
struct IndexedPicture
{
  int side = 0;
  /// Red, green and blue; at most 256.
  std::vector<std::array<std::uint8_t, 3>> colours;
  /// Positions in `colours`, row by row from the top.
  std::vector<std::uint8_t> pixels;
};

std::string to_png(const IndexedPicture &picture);
} // namespace plant_diffusion
