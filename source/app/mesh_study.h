#pragma once

#include "app/plant_input.h"
#include "app/results/summary.h"
#include "output/report/run_report.h"

#include <filesystem>

namespace plant_diffusion
{
/// What all steps of one run share.
struct RunContext
{
  const Settings &settings;
  bool mesh_only;
  const PlantInput &input;
  const Team &team;
  Log &log;
};

/// What became of one mesh. All ranks know its status and error, and only the leader the rest.
struct Study
{
  Summary summary;
  RunReport report;
};

/// Checks a mesh, writes its files into a folder and, if it is valid and that is asked, solves.
/// `model_seconds` went into making it. For `stage_of_node` see `write_mesh_vtu`.
Study study_mesh(const RunContext &run, const PlantMesh &mesh, double model_seconds,
                 const std::filesystem::path &folder, const std::vector<int> &stage_of_node = {});

/// The first of those steps: the quality and the repairs of a mesh.
Study check_mesh(const RunContext &run, const PlantMesh &mesh, double model_seconds);

/// Measures how far the cloud lies from the outer surface, and writes cloud.vtu. For the leader.
void compare_with_cloud(const RunContext &run, const PlantMesh &mesh, Study &study,
                        const std::filesystem::path &folder);

/// Writes repairs.csv and report.html, which links to all in the folder. For the leader.
void write_findings(const RunContext &run, Study &study, const std::filesystem::path &folder);

/// The cells of the last solve, estimated where the refinement is adaptive.
double cells_to_solve(const RunContext &run, const PlantMesh &mesh);
} // namespace plant_diffusion
