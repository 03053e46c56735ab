#pragma once

#include "app/results/summary.h"
#include "runtime/log.h"

#include <filesystem>
#include <vector>

namespace plant_diffusion::app
{
/// Measures how far the cloud lies from the outer surface, and writes cloud.vtu.
ReconstructionError compare_with_cloud(const std::vector<Vector3> &cloud, const PlantMesh &mesh,
                                       const std::filesystem::path &folder, Log &log);
} // namespace plant_diffusion::app
