#pragma once

#include "app/results/summary.h"
#include "app/settings/settings.h"
#include "output/report/run_report.h"
#include "runtime/team.h"

#include <filesystem>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// The surface for the report, on the leader. Each rank gives the values on its share. Collective.
SurfaceSample sample_together(const PlantMesh &mesh, const std::vector<double> &concentration,
                              const Team &team);

/// Adds the summary to `report`, and links to all in the folder, and writes it as report.html.
void write_report(const std::filesystem::path &folder, RunReport &report, const Summary &summary,
                  const Settings &settings);

/// Writes SWC that gives this skeleton when it is read with these settings.
void write_measured_skeleton(const std::filesystem::path &folder, Skeleton skeleton,
                             const Settings &settings);

/// The folder of a stage of growth, such as "stage-007".
std::string stage_name(int stage);

/// Writes the series that ParaView plays, of the files that the stages' folders hold.
void write_growth_series(const std::filesystem::path &folder, int n_stages);
} // namespace plant_diffusion::app
