#pragma once

#include "physics/results.h"
#include <plant_diffusion/model/mesh_options.h>
#include <plant_diffusion/skeleton/skeleton.h>

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// The columns that the plant itself gives to "nodes" or "branches"; none for another table.
std::vector<std::string> plant_headings(const std::string &table);

/// Writes NAME.csv, with those columns first. Throws `std::logic_error` if a column has the wrong
/// number of rows.
void write_table(const std::filesystem::path &folder, const ResultTable &table,
                 const Skeleton &skeleton, const MeshOptions &options);
} // namespace plant_diffusion::app
