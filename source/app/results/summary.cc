#include "app/results/summary.h"

#include "base/version.h"

#include <nlohmann/json.hpp>

#include <array>
#include <cmath>

namespace plant_diffusion::app
{
namespace
{
using Json = nlohmann::ordered_json;

/// In the order of `Status`.
constexpr std::array status_names{"ok", "internal_error", "bad_input", "invalid_mesh",
                                  "not_converged"};

/// The columns of a sweep's table, and where a summary has them.
constexpr std::pair<const char *, const char *> figures[] = {
    {"cells", "/mesh/cells"},
    {"min_scaled_jacobian", "/mesh/scaled_jacobian/min"},
    {"mean_scaled_jacobian", "/mesh/scaled_jacobian/mean"},
    {"p10_scaled_jacobian", "/mesh/scaled_jacobian/p10"},
    {"repairs", "/repairs/count"},
    {"iterations", "/solver/iterations"},
    {"root_flux", "/flux/root"},
    {"leaf_flux", "/flux/leaves"},
    {"wall_flux", "/flux/wall"},
    {"source", "/flux/source"},
    {"min_concentration", "/solver/min_concentration"},
    {"max_concentration", "/solver/max_concentration"},
    {"ranks", "/ranks"},
    {"seconds", "/seconds/total"}};

void add_mesh(Json &json, const MeshFigures &mesh)
{
  json["skeleton"] = {
      {"file", mesh.skeleton_file}, {"format", mesh.skeleton_format}, {"nodes", mesh.n_nodes}};
  json["mesh"] = {{"cells", mesh.n_cells},
                  {"vertices", mesh.n_vertices},
                  {"junctions", mesh.n_junctions},
                  {"scaled_jacobian", {{"min", mesh.min}, {"mean", mesh.mean}, {"p10", mesh.p10}}},
                  {"invalid_cells", mesh.n_invalid},
                  {"invalid_nodes", mesh.invalid_nodes}};
  std::size_t n_repairs = 0;
  for (const auto &[kind, count] : mesh.n_repairs)
    n_repairs += count;
  json["repairs"] = {
      {"count", n_repairs}, {"by_kind", mesh.n_repairs}, {"crossings", mesh.n_crossings}};
}

void add_solution(Json &json, const DiffusionResult &result)
{
  const bool is_p4est = result.triangulation == TriangulationKind::p4est;
  json["solver"] = {{"converged", result.converged},
                    {"iterations", result.n_iterations},
                    {"relative_residual", result.relative_residual},
                    {"cells", result.n_cells},
                    {"unknowns", result.n_unknowns},
                    {"triangulation", is_p4est ? "p4est" : "fully distributed"}};
  if (!result.converged)
    return;
  json["solver"]["min_concentration"] = result.min_concentration;
  json["solver"]["max_concentration"] = result.max_concentration;
  json["flux"] = {{"root", result.flux.root},
                  {"leaves", result.flux.leaves},
                  {"wall", result.flux.wall},
                  {"source", result.flux.source}};
}

Json json_of(const Summary &summary)
{
  Json json{{"program", version()}, {"status", name_of(summary.status)}};
  if (!summary.error.empty())
    json["error"] = summary.error;
  if (!summary.fingerprint.empty())
    json["fingerprint"] = summary.fingerprint;
  json["ranks"] = summary.n_ranks;
  if (summary.mesh)
    add_mesh(json, *summary.mesh);
  if (const auto &error = summary.reconstruction_error)
    json["reconstruction_error"] = {
        {"min", error->min}, {"mean", error->mean}, {"max", error->max}};
  if (summary.solution)
    add_solution(json, *summary.solution);
  const Seconds &seconds = summary.seconds;
  json["seconds"] = {{"read", seconds.read},
                     {"mesh", seconds.mesh},
                     {"triangulation", seconds.triangulation},
                     {"assembly", seconds.assembly},
                     {"solve", seconds.solve},
                     {"output", seconds.output},
                     {"total", seconds.total}};
  for (const Summary &stage : summary.stages)
    json["stages"].push_back(json_of(stage));
  return json;
}
} // namespace

Seconds sum_of_seconds(const std::vector<Summary> &stages)
{
  Seconds sum;
  for (const Summary &stage : stages)
    for (const auto part : {&Seconds::mesh, &Seconds::triangulation, &Seconds::assembly,
                            &Seconds::solve, &Seconds::output})
      sum.*part += stage.seconds.*part;
  return sum;
}

std::string to_json(const Summary &summary)
{
  return json_of(summary).dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

CaseRecord parse_record(const std::string &text)
{
  try
  {
    const Json json = Json::parse(text);
    CaseRecord record;
    for (std::size_t k = 0; k < status_names.size(); ++k)
      if (json.at("status") == status_names[k])
        record.status = static_cast<Status>(k);
    record.error = json.value("error", "");
    record.fingerprint = json.value("fingerprint", "");
    for (const auto &[name, path] : figures)
    {
      const Json value = json.value(Json::json_pointer(path), Json());
      record.figures.push_back(value.is_number() ? value.get<double>() : NAN);
    }
    return record;
  }
  catch (const Json::exception &)
  {
    return {};
  }
}

std::vector<std::string> figure_names()
{
  std::vector<std::string> names;
  for (const auto &[name, path] : figures)
    names.emplace_back(name);
  return names;
}

std::string name_of(std::optional<Status> status)
{
  return status ? status_names[static_cast<int>(*status)] : "pending";
}
} // namespace plant_diffusion::app
