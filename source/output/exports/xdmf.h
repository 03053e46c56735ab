#pragma once

#include "output/exports/whole_mesh.h"

#include <filesystem>

namespace plant_diffusion::exports
{
/// Writes the files of `export_file_names(ExportFormat::xdmf)`.
void write_xdmf(const std::filesystem::path &folder, const WholeMesh &mesh);
} // namespace plant_diffusion::exports
