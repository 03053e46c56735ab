#pragma once

#include "output/surface.h"

#include <filesystem>
#include <string>

namespace plant_diffusion::exports
{
/// Binary quadrilaterals. `title` is one short line for a comment.
void write_ply(const std::filesystem::path &path, const Surface &surface, const std::string &title);
} // namespace plant_diffusion::exports
