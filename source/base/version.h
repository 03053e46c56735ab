#pragma once

#include <string>

namespace plant_diffusion
{
/// The program's name and version.
std::string version();
} // namespace plant_diffusion
