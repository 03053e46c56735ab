#pragma once

#include "output/exports/exports.h"
#include "output/exports/whole_mesh.h"

#include <filesystem>

namespace plant_diffusion::exports
{
/// Hexahedra and boundary faces in physical groups, as text.
void write_gmsh(const std::filesystem::path &path, const WholeMesh &mesh, GmshVersion version,
                GmshVolumeTags volume_tags);
} // namespace plant_diffusion::exports
