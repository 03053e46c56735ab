#pragma once

#include "output/exports/exports.h"
#include "output/surface.h"

#include <filesystem>
#include <string>

namespace plant_diffusion::exports
{
/// A binary file of the surface, less `origin`. `title` is one short line for a comment.
void write_ply(const std::filesystem::path &path, Surface surface, const Vector3 &origin,
               PlyFaces kind, const std::string &title);
} // namespace plant_diffusion::exports
