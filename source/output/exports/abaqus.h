#pragma once

#include "output/exports/whole_mesh.h"

#include <filesystem>
#include <string>

namespace plant_diffusion::exports
{
/// C3D8 elements with their sets and surfaces. `title` is one short line for a comment.
void write_abaqus(const std::filesystem::path &path, const WholeMesh &mesh,
                  const std::string &title);
} // namespace plant_diffusion::exports
