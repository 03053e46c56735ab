#include "app/run.h"

#include "app/mesh_study.h"
#include "app/results/result_folder.h"
#include "base/atomic_file.h"
#include "growth/growth_plan.h"
#include "output/vtu.h"

#include <unistd.h>

namespace plant_diffusion
{
namespace
{
namespace fs = std::filesystem;

/// The mesh that a run ended with, and what became of it.
struct Outcome
{
  std::optional<PlantMesh> mesh;
  Study study;
};

std::string plant_name(const RunContext &run)
{
  return fs::path(run.input.skeleton.source).filename().string();
}

/// Every rank builds the same model, which is small.
std::optional<Outcome> run_at_once(const RunContext &run, const fs::path &folder, double max_cells)
{
  const Stopwatch watch;
  Outcome outcome;
  run.team.on_all(
      [&]
      { outcome.mesh.emplace(run.input.skeleton, run.settings.mesh, run.log.progress("mesh")); });
  if (cells_to_solve(run, *outcome.mesh) > max_cells)
    return {};
  outcome.study = study_mesh(run, *outcome.mesh, watch.seconds(), folder);
  return outcome;
}

std::string stage_name(int stage)
{
  const std::string number = std::to_string(stage);
  return "stage-" + std::string(3 - std::min<std::size_t>(number.size(), 3), '0') + number;
}

void write_series(const fs::path &folder, int n_stages)
{
  for (const auto &[series, file] :
       {std::pair("growth.pvd", "/mesh.vtu"), std::pair("solution.pvd", "/solution.pvtu")})
  {
    std::vector<std::string> files;
    for (int stage = 0; stage < n_stages; ++stage)
      if (fs::exists(folder / (stage_name(stage) + file)))
        files.push_back(stage_name(stage) + file);
    if (!files.empty())
      write_pvd(folder / series, files);
  }
}

Seconds sum_of_seconds(const std::vector<Summary> &stages)
{
  Seconds sum;
  for (const Summary &stage : stages)
    for (const auto part : {&Seconds::mesh, &Seconds::triangulation, &Seconds::assembly,
                            &Seconds::solve, &Seconds::output})
      sum.*part += stage.seconds.*part;
  return sum;
}

/// Stops after the first stage that fails.
std::optional<Outcome> run_in_stages(const RunContext &run, const fs::path &folder,
                                     double max_cells)
{
  const Settings &settings = run.settings;
  if (settings.mesh.centerline.strategy == Strategy::hierarchical)
    run.log.warning("only the global strategy keeps the cells of earlier stages as they were");
  MeshOptions options = settings.mesh;
  options.centerline.for_growth = true;
  GrowthPlan growth;
  run.team.on_all([&] { growth = plan_growth(run.input.skeleton, settings.n_stages); });

  Outcome outcome;
  Summary &last = outcome.study.summary;
  std::vector<Summary> stages;
  for (int stage = 0; stage < settings.n_stages && last.status == Status::ok; ++stage)
  {
    const Stopwatch watch;
    const fs::path stage_folder = folder / stage_name(stage);
    run.log.line(stage_name(stage));
    run.team.on_leader([&] { create_output_folder(stage_folder); });
    std::vector<int> stage_of_node = growth.stage_of_node;
    run.team.on_all(
        [&]
        {
          const Skeleton grown = growth.skeleton_at(stage);
          stage_of_node.resize(grown.nodes.size());
          if (outcome.mesh)
            outcome.mesh->update(grown, run.log.progress("mesh"));
          else
            outcome.mesh.emplace(grown, options, run.log.progress("mesh"));
        });
    if (cells_to_solve(run, *outcome.mesh) > max_cells)
      return {};

    outcome.study = study_mesh(run, *outcome.mesh, watch.seconds(), stage_folder, stage_of_node);
    outcome.study.report.title = plant_name(run) + ", " + stage_name(stage);
    last.seconds.total = watch.seconds();
    run.team.on_leader(
        [&]
        {
          write_findings(run, outcome.study, stage_folder);
          write_file(stage_folder / "summary.json", to_json(last));
        });
    stages.push_back(last);
  }
  run.team.on_leader([&] { write_series(folder, stages.size()); });
  if (last.status != Status::ok)
    last.error += " This is " + stage_name(stages.size() - 1) + '.';
  last.seconds = sum_of_seconds(stages);
  last.stages = std::move(stages);
  return outcome;
}

/// Users correct skeleton.swc where it lies and run from it, so that file is then theirs.
const char *measured_skeleton_name(const Settings &settings)
{
  std::error_code ignored;
  const fs::path usual = fs::path(settings.output.directory) / "skeleton.swc";
  return fs::equivalent(usual, settings.input.skeleton_file, ignored) ? "skeleton-measured.swc"
                                                                      : "skeleton.swc";
}

/// Adds the files that explain the run. For the leader.
void conclude(const Plan &plan, const RunContext &run, Outcome &outcome, const fs::path &folder)
{
  Summary &summary = outcome.study.summary;
  if (!run.input.cloud.empty())
    compare_with_cloud(run, *outcome.mesh, outcome.study, folder);

  const Stopwatch watch;
  if (run.input.is_measured)
    write_skeleton(folder / measured_skeleton_name(run.settings), run.input.skeleton,
                   run.settings.input.skeleton);
  write_file(folder / "parameters-given.prm", plan.as_given);
  write_file(folder / "parameters-used.prm", run.settings.as_used);
  // The report links to the files that exist by now.
  write_file(folder / "log.txt", "");
  outcome.study.report.title = plant_name(run);
  summary.seconds.total = run.log.seconds();
  write_findings(run, outcome.study, folder);

  summary.seconds.read = run.input.seconds;
  summary.seconds.output += watch.seconds();
  summary.seconds.total = run.log.seconds();
  run.log.stage("results", summary.seconds.output, run.settings.output.directory);
  run.log.stage("total", summary.seconds.total, name_of(summary.status));
  if (summary.status != Status::ok)
    run.log.error(summary.error);
  write_file(folder / "log.txt", run.log.text());
  write_file(folder / "summary.json", to_json(summary));
}

void check_output_directory(const Settings &settings)
{
  std::error_code ignored;
  fs::path nearest = fs::absolute(settings.output.directory);
  while (!fs::exists(nearest, ignored) && nearest.has_relative_path())
    nearest = nearest.parent_path();
  if (!fs::is_directory(nearest, ignored) || access(nearest.c_str(), W_OK | X_OK) != 0)
    throw settings.places.error({"Output/Directory",
                                 nearest.string() + " is not a folder that can be written",
                                 "Choose another folder, or change its permissions."});
}
} // namespace

std::optional<Summary> run_plant(const Plan &plan, const Settings &settings, const Team &team,
                                 Log &log, const RunOptions &options)
{
  std::optional<ResultFolder> results;
  team.on_leader(
      [&]
      {
        check(settings);
        check_output_directory(settings);
        results.emplace(settings.output.directory);
      });
  const fs::path draft = draft_folder(settings.output.directory);

  const PlantInput input = read_plant(settings, team, log);
  const RunContext run{settings, plan.mesh_only, input, team, log};
  std::optional<Outcome> outcome = settings.n_stages > 0
                                       ? run_in_stages(run, draft, options.max_cells)
                                       : run_at_once(run, draft, options.max_cells);
  if (!outcome)
    return {};
  outcome->study.summary.fingerprint = options.fingerprint;
  team.on_leader(
      [&]
      {
        conclude(plan, run, *outcome, draft);
        results->publish({settings.input.skeleton_file, settings.input.cloud_file});
      });
  return outcome->study.summary;
}

void validate_plant(const Settings &settings, const Team &team, Log &log)
{
  team.on_leader(
      [&]
      {
        check(settings);
        check_output_directory(settings);
      });
  const PlantInput input = read_plant(settings, team, log);
  log.detail(counted(input.repairs.size(), "repair") + " in reading");
}
} // namespace plant_diffusion
