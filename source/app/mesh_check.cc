#include "app/mesh_study.h"

#include "base/atomic_file.h"
#include "base/escape.h"
#include "cloud/crossings.h"

#include <cstring>
#include <set>

namespace plant_diffusion
{
namespace
{
/// Each rank proves its own share, and all get the report of the whole.
QualityReport assess_together(const PlantMesh &mesh, const Team &team)
{
  QualityReport report;
  team.on_all([&] { report = assess(mesh, mesh.share(team.rank(), team.size())); });
  MPI_Comm all = team.communicator();
  MPI_Allreduce(MPI_IN_PLACE, &report.min, 1, MPI_DOUBLE, MPI_MIN, all);
  MPI_Allreduce(MPI_IN_PLACE, &report.sum, 1, MPI_DOUBLE, MPI_SUM, all);
  MPI_Allreduce(MPI_IN_PLACE, &report.n_invalid, 1, MPI_UINT64_T, MPI_SUM, all);
  MPI_Allreduce(MPI_IN_PLACE, report.histogram.data(), QualityReport::n_bins, MPI_UINT64_T, MPI_SUM,
                all);

  std::vector<NodeId> &nodes = report.invalid_nodes;
  std::set<NodeId> all_nodes;
  for (const std::string &bytes : team.gather(std::string(bytes_of(nodes.data(), nodes.size()))))
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(NodeId))
    {
      NodeId node = 0;
      std::memcpy(&node, &bytes[at], sizeof(node));
      all_nodes.insert(node);
    }
  nodes.assign(all_nodes.begin(), all_nodes.end());
  team.broadcast(nodes);
  return report;
}

std::string invalid_mesh_message(const RunContext &run, const QualityReport &quality)
{
  constexpr std::size_t max_named = 12;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < std::min(quality.invalid_nodes.size(), max_named); ++k)
    names.push_back(std::to_string(quality.invalid_nodes[k]));
  if (quality.invalid_nodes.size() > max_named)
    names.push_back("and " + std::to_string(quality.invalid_nodes.size() - max_named) + " more");
  return InputError({run.input.skeleton.source},
                    "the mesh has " + counted(quality.n_invalid, "invalid cell") +
                        ", near the skeleton nodes " + joined(names, ", "),
                    "Find them in mesh.vtu in " + run.settings.output.directory +
                        ", where \"valid\" is 0, and correct the skeleton there or change the "
                        "mesh settings.")
      .what();
}

void collect_repairs(const RunContext &run, const PlantMesh &mesh, Study &study)
{
  std::vector<Repair> &repairs = study.report.repairs;
  repairs = run.input.repairs;
  for (Repair &repair : mesh.repairs())
    repairs.push_back(std::move(repair));
  refuse_if_strict(run.settings, repairs);

  MeshFigures &figures = *study.summary.mesh;
  for (const Repair &repair : repairs)
    ++figures.n_repairs[repair.kind];
  std::vector<std::string> counts;
  for (const auto &[kind, count] : figures.n_repairs)
    counts.push_back(std::to_string(count) + ' ' + kind);
  run.log.detail(counted(repairs.size(), "repair") +
                 (repairs.empty() ? "" : ", listed in repairs.csv: " + joined(counts, ", ")));

  const std::vector<Repair> crossings = find_crossings(mesh.skeleton());
  repairs.insert(repairs.end(), crossings.begin(), crossings.end());
  figures.n_crossings = crossings.size();
  if (!crossings.empty())
    run.log.warning("branches pass through each other in " + counted(crossings.size(), "place") +
                    ", listed in repairs.csv; they are not fused");
}
} // namespace

Study check_mesh(const RunContext &run, const PlantMesh &mesh, double model_seconds)
{
  const Stopwatch watch;
  Study study;
  Summary &summary = study.summary;
  summary.n_ranks = run.team.size();
  const QualityReport &quality = study.report.quality = assess_together(mesh, run.team);
  if (quality.n_invalid > 0)
  {
    summary.status = Status::invalid_mesh;
    summary.error = invalid_mesh_message(run, quality);
  }

  run.team.on_leader(
      [&]
      {
        study.report.junctions = mesh.junctions();
        MeshFigures &figures = summary.mesh.emplace();
        figures.skeleton_file = run.input.skeleton.source;
        figures.skeleton_format = run.input.format;
        figures.n_nodes = mesh.skeleton().nodes.size();
        figures.n_junctions = study.report.junctions.size();
        figures.n_cells = mesh.n_cells();
        figures.n_vertices = mesh.n_vertices();
        figures.n_invalid = quality.n_invalid;
        figures.min = quality.min;
        figures.mean = quality.mean();
        figures.p10 = quality.quantile(0.1);
        figures.invalid_nodes = quality.invalid_nodes;
        run.log.stage("mesh", model_seconds,
                      counted(figures.n_cells, "cell") + ", " + std::to_string(figures.n_vertices) +
                          " vertices, " + counted(figures.n_junctions, "junction"));
        collect_repairs(run, mesh, study);
        run.log.stage("quality", watch.seconds(),
                      "scaled Jacobian min " + rounded_number(figures.min, 3) + ", mean " +
                          rounded_number(figures.mean, 3) + ", P10 " +
                          rounded_number(figures.p10, 3) + "; " +
                          counted(figures.n_invalid, "invalid cell"));
      });
  summary.seconds.mesh = model_seconds + watch.seconds();
  return study;
}
} // namespace plant_diffusion
