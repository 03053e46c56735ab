#include "app/results/run_files.h"

#include "app/results/result_folder.h"
#include "base/atomic_file.h"
#include "base/escape.h"
#include "output/vtu.h"

#include <algorithm>
#include <sstream>
#include <utility>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

std::vector<std::pair<std::string, std::string>> facts_of(const Settings &settings,
                                                          const Summary &summary)
{
  const MeshFigures &mesh = *summary.mesh;
  std::vector<std::pair<std::string, std::string>> facts{
      {"Skeleton", mesh.skeleton_file + " (" + mesh.skeleton_format + ')'},
      {"Nodes", std::to_string(mesh.n_nodes)},
      {"Vertices", std::to_string(mesh.n_vertices)}};
  if (const auto &error = summary.reconstruction_error)
  {
    facts.emplace_back("Point cloud", settings.input.cloud_file);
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

/// Users correct skeleton.swc where it lies and run from it, so that file is then theirs.
const char *measured_skeleton_name(const Settings &settings)
{
  std::error_code ignored;
  const fs::path usual = fs::path(settings.output.directory) / "skeleton.swc";
  return fs::equivalent(usual, settings.input.skeleton_file, ignored) ? "skeleton-measured.swc"
                                                                      : "skeleton.swc";
}
} // namespace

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

void write_report(const fs::path &folder, RunReport &report, const Summary &summary,
                  const Settings &settings)
{
  report.error = summary.error;
  report.up = settings.input.skeleton.up;
  report.facts = facts_of(settings, summary);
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

void write_measured_skeleton(const fs::path &folder, Skeleton skeleton, const Settings &settings)
{
  const SkeletonOptions &options = settings.input.skeleton;
  for (SkeletonNode &node : skeleton.nodes)
  {
    node.position /= options.scale;
    node.radius /= options.scale * options.radius_scale;
  }
  std::ostringstream out;
  write_swc(out, skeleton);
  write_file(folder / measured_skeleton_name(settings), out.str());
}

std::string stage_name(int stage)
{
  // Enough for the most that Growth/Stages takes, so that the folders sort by name.
  constexpr std::size_t n_digits = 3;
  const std::string number = std::to_string(stage);
  return "stage-" + std::string(n_digits - std::min(number.size(), n_digits), '0') + number;
}

void write_growth_series(const fs::path &folder, int n_stages)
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
} // namespace plant_diffusion::app
