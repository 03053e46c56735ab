#pragma once

#include <plant_diffusion/base/error.h>

#include <string>

namespace plant_diffusion
{
/// As messages give it: "FILE:LINE".
inline std::string to_string(const Place &place)
{
  return place.file + ':' + std::to_string(place.line);
}
} // namespace plant_diffusion
