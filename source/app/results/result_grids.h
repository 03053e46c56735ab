#pragma once

#include "physics/results.h"
#include "runtime/team.h"

#include <filesystem>
#include <string>

namespace plant_diffusion::app
{
/// Each rank writes its piece NAME-RANK.vtu, and the leader their index NAME.pvtu. Collective.
void write_grid(const std::filesystem::path &folder, const ResultGrid &grid, const Team &team);

/// Whether a file in a folder is such a piece.
bool is_piece(const std::filesystem::path &folder, const std::string &name);

/// The folder of a stage of growth, such as "stage-007".
std::string stage_name(int stage);

/// Writes series that ParaView plays: growth.pvd of the stages' meshes, and NAME.pvd of each grid.
void write_growth_series(const std::filesystem::path &folder, int n_stages);
} // namespace plant_diffusion::app
