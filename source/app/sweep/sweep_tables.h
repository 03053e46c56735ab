#pragma once

#include "app/results/summary.h"
#include "app/settings/request.h"

#include <filesystem>
#include <vector>

namespace plant_diffusion::app
{
/// Writes sweep.csv and report.html into `folder`, from a record for each case.
void write_sweep_tables(const std::filesystem::path &folder, const Request &request,
                        const std::vector<CaseRecord> &records);
} // namespace plant_diffusion::app
