#pragma once

#include <string>

namespace plant_diffusion
{
/// Such as "1 cell" and "2 cells".
inline std::string counted(std::size_t n, const std::string &noun)
{
  return std::to_string(n) + ' ' + noun + (n == 1 ? "" : "s");
}
} // namespace plant_diffusion
