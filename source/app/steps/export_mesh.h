#pragma once

#include "app/results/summary.h"
#include "app/settings/settings.h"
#include "runtime/log.h"

#include <filesystem>
#include <vector>

namespace plant_diffusion::app
{
/// Writes the files of the unrefined mesh that the run and its status call for, and notes their
/// origin in the summary. For `stage_of_node` see `write_mesh_vtu`.
void export_mesh(const std::filesystem::path &folder, const PlantMesh &mesh,
                 const std::vector<int> &stage_of_node, bool mesh_only, const Settings &settings,
                 Summary &summary, Log &log);
} // namespace plant_diffusion::app
