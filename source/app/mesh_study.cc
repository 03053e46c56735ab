#include "app/mesh_study.h"

#include "app/results/result_folder.h"
#include "base/escape.h"
#include "cloud/surface_distance.h"
#include "output/mesh_files.h"
#include "output/surface.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace plant_diffusion
{
namespace
{
void export_mesh(const RunContext &run, const PlantMesh &mesh, const Study &study,
                 const std::filesystem::path &folder, const std::vector<int> &stage_of_node)
{
  const Stopwatch watch;
  ExportOptions options = run.settings.output.exports;
  std::vector<ExportFormat> &formats = options.formats;
  // An invalid mesh is for looking at, and must not find its way into another solver.
  if (study.summary.status == Status::invalid_mesh)
    formats = {ExportFormat::vtu};
  if ((run.mesh_only || !stage_of_node.empty()) &&
      !std::count(formats.begin(), formats.end(), ExportFormat::vtu))
    formats.push_back(ExportFormat::vtu);
  if (formats.empty())
    return;
  const std::vector<std::string> names = write_exports(folder, mesh, options, stage_of_node);
  run.log.stage("export", watch.seconds(), joined(names, ", "));
}

void log_solution(const DiffusionResult &result, Log &log)
{
  log.detail("concentration from " + rounded_number(result.min_concentration, 6) + " to " +
             rounded_number(result.max_concentration, 6));
  log.detail("flux in at the root " + rounded_number(result.flux.root, 6) + ", from the source " +
             rounded_number(result.flux.source, 6) + "; out at the leaves " +
             rounded_number(result.flux.leaves, 6) + ", through the wall " +
             rounded_number(result.flux.wall, 6));
}

/// Returns the concentration at the vertices of this rank's share, or nothing.
std::vector<double> solve(const RunContext &run, const PlantMesh &mesh, Summary &summary,
                          const std::filesystem::path &folder)
{
  const auto log_step = [&](const std::string &step, double seconds, const std::string &result)
  { run.log.stage(step, seconds, result); };
  try
  {
    summary.solution =
        solve_diffusion(mesh, run.settings.diffusion, run.team.communicator(), folder, log_step);
  }
  catch (const DiffusionError &error)
  {
    throw run.settings.places.error(error.fault);
  }

  DiffusionResult &result = *summary.solution;
  summary.seconds.triangulation = result.seconds.triangulation;
  summary.seconds.assembly = result.seconds.assembly;
  summary.seconds.solve = result.seconds.solve;
  if (result.converged)
  {
    log_solution(result, run.log);
    return std::exchange(result.vertex_values, {});
  }

  summary.status = Status::not_converged;
  summary.error =
      run.settings.places
          .error({"Solver/Maximum iterations",
                  "the solve did not converge: the relative residual is " +
                      rounded_number(result.relative_residual, 2) + " after " +
                      counted(result.n_iterations, "iteration"),
                  "Allow more iterations, or change Solver/Tolerance or Solver/Preconditioner."})
          .what();
  return {};
}

SurfaceSample sample_together(const PlantMesh &mesh, const std::vector<double> &concentration,
                              const Team &team)
{
  const CellRange share = mesh.share(team.rank(), team.size());
  std::string own;
  team.on_all([&] { own = sample_surface(mesh, share, concentration).to_bytes(); });
  SurfaceSample sample;
  for (const std::string &bytes : team.gather(own))
    sample.append(SurfaceSample::from_bytes(bytes));
  return sample;
}

std::vector<std::pair<std::string, std::string>> facts_of(const RunContext &run,
                                                          const Summary &summary)
{
  const MeshFigures &mesh = *summary.mesh;
  std::vector<std::pair<std::string, std::string>> facts{
      {"Skeleton", mesh.skeleton_file + " (" + mesh.skeleton_format + ')'},
      {"Nodes", std::to_string(mesh.n_nodes)},
      {"Vertices", std::to_string(mesh.n_vertices)}};
  if (const auto &error = summary.reconstruction_error)
  {
    facts.emplace_back("Point cloud", run.settings.input.cloud_file);
    facts.emplace_back("Reconstruction error", "mean " + rounded_number(error->mean) +
                                                   ", largest " + rounded_number(error->max));
  }
  if (summary.solution)
  {
    facts.emplace_back("Unknowns", std::to_string(summary.solution->n_unknowns));
    facts.emplace_back("Iterations", std::to_string(summary.solution->n_iterations));
  }
  facts.emplace_back("Ranks", std::to_string(summary.n_ranks));
  facts.emplace_back("Seconds", rounded_number(summary.seconds.total, 3));
  return facts;
}
} // namespace

double cells_to_solve(const RunContext &run, const PlantMesh &mesh)
{
  const RefinementOptions &refinement = run.settings.diffusion.refinement;
  return run.mesh_only ? 0
                       : mesh.n_cells() * std::pow(8, refinement.n_uniform) *
                             std::pow(1 + 7 * refinement.adaptive_fraction, refinement.n_adaptive);
}

Study study_mesh(const RunContext &run, const PlantMesh &mesh, double model_seconds,
                 const std::filesystem::path &folder, const std::vector<int> &stage_of_node)
{
  if (cells_to_solve(run, mesh) > run.settings.mesh.grid.max_cells)
  {
    const bool is_uniform = run.settings.diffusion.refinement.n_uniform > 0;
    throw run.settings.places.error(
        {is_uniform ? "Mesh/Refinements" : "Mesh/Adaptive refinements",
         "the refined mesh would have " + rounded_number(cells_to_solve(run, mesh), 3) +
             " cells, and the limit is " + std::to_string(run.settings.mesh.grid.max_cells),
         "Refine less, or raise Limits/Cells."});
  }

  Study study = check_mesh(run, mesh, model_seconds);
  Summary &summary = study.summary;
  std::vector<double> concentration;
  if (summary.status == Status::ok && !run.mesh_only)
    concentration = solve(run, mesh, summary, folder);

  const Stopwatch watch;
  run.team.on_leader([&] { export_mesh(run, mesh, study, folder, stage_of_node); });
  if (run.settings.output.report)
    study.report.surface = sample_together(mesh, concentration, run.team);
  summary.seconds.output =
      watch.seconds() + (summary.solution ? summary.solution->seconds.output : 0);
  return study;
}

void compare_with_cloud(const RunContext &run, const PlantMesh &mesh, Study &study,
                        const std::filesystem::path &folder)
{
  const Stopwatch watch;
  const Surface surface = boundary_surface(mesh);
  std::vector<std::array<std::uint32_t, 4>> quads;
  for (const BoundaryFace &face : surface.faces)
    if (face.boundary != Boundary::inner_wall)
      quads.push_back(face.vertices);
  const std::vector<double> errors = distances_to_surface(run.input.cloud, surface.points, quads);
  write_cloud_vtu(folder / "cloud.vtu", run.input.cloud, errors);

  const auto [min, max] = std::minmax_element(errors.begin(), errors.end());
  const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / errors.size();
  study.summary.reconstruction_error = {*min, mean, *max};
  run.log.stage("compare", watch.seconds(),
                "distance from the cloud to the surface: min " + rounded_number(*min) + ", mean " +
                    rounded_number(mean) + ", max " + rounded_number(*max));
}

void write_findings(const RunContext &run, Study &study, const std::filesystem::path &folder)
{
  RunReport &report = study.report;
  write_repairs_csv(folder / "repairs.csv", report.repairs);
  if (!run.settings.output.report)
    return;

  const Summary &summary = study.summary;
  report.error = summary.error;
  report.up = run.settings.input.skeleton.up;
  report.facts = facts_of(run, summary);
  if (summary.solution && summary.solution->converged)
  {
    const Fluxes &flux = summary.solution->flux;
    report.fluxes = {flux.root, flux.leaves, flux.wall, flux.source};
  }
  // The pieces of the solution, and the files of a stage, are reached through their index.
  report.files = {"summary.json"};
  for (const std::filesystem::path name : files_below(folder))
    if (name.has_parent_path() ? name.filename() == "report.html"
                               : name.string().rfind("solution-", 0) != 0)
      report.files.push_back(name.string());
  write_run_report(folder / "report.html", report);
}
} // namespace plant_diffusion
