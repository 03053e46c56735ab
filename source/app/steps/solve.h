#pragma once

#include "app/results/summary.h"
#include "app/settings/settings.h"
#include "runtime/log.h"
#include "runtime/team.h"

#include <filesystem>
#include <vector>

namespace plant_diffusion::app
{
/// The cells of the last solve, estimated where the refinement is adaptive.
double cells_to_solve(const PlantMesh &mesh, const Settings &settings);

/// Throws `InputError` if they are more than the settings allow.
void check_cell_limit(double n_cells_to_solve, const Settings &settings);

/// Returns the concentration at the vertices of this rank's share, or nothing.
std::vector<double> solve(const PlantMesh &mesh, const Settings &settings, const Team &team,
                          Log &log, const std::filesystem::path &folder, Summary &summary);
} // namespace plant_diffusion::app
