#include "app/results/report.h"

#include "app/results/result_folder.h"
#include "app/results/result_grids.h"
#include "base/escape.h"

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
  facts.emplace_back("Ranks", std::to_string(summary.n_ranks));
  facts.emplace_back("Seconds", rounded_number(summary.seconds.total, 3));
  return facts;
}

struct FigureText
{
  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(std::int64_t value) const { return std::to_string(value); }
  std::string operator()(double value) const { return rounded_number(value); }
  std::string operator()(const std::string &value) const { return value; }
  std::string operator()(const std::vector<double> &values) const
  {
    std::string text;
    for (const double value : values)
      text += (text.empty() ? "" : ", ") + rounded_number(value);
    return text;
  }
};
} // namespace

void add_surface(RunReport &report, const PlantMesh &mesh, std::vector<SurfaceField> fields,
                 const Team &team)
{
  std::vector<std::vector<double>> values;
  for (SurfaceField &field : fields)
  {
    report.field_names.push_back(field.name);
    values.push_back(std::move(field.values));
  }
  std::string own;
  team.on_all(
      [&] { own = sample_surface(mesh, mesh.share(team.rank(), team.size()), values).to_bytes(); });
  for (const std::string &bytes : team.gather(own))
    report.surface.append(SurfaceSample::from_bytes(bytes));
}

void write_report(const fs::path &folder, RunReport &report, const Summary &summary,
                  const Settings &settings)
{
  report.error = summary.error;
  report.up = settings.input.skeleton.up;
  report.facts = facts_of(settings, summary);
  report.figures.clear();
  for (const Figure &figure : summary.figures)
    report.figures.emplace_back(figure.label.empty() ? figure.path : figure.label,
                                std::visit(FigureText(), figure.value));
  // The pieces of a grid, and the files of a stage, are reached through their index.
  report.files = {"summary.json"};
  for (const fs::path name : files_below(folder))
    if (name.has_parent_path() ? name.filename() == "report.html"
                               : !is_piece(folder, name.string()))
      report.files.push_back(name.string());
  write_run_report(folder / "report.html", report);
}
} // namespace plant_diffusion::app
