#include "app/steps/check_mesh.h"

#include "base/atomic_file.h"
#include "base/escape.h"
#include "base/sort_unique.h"
#include "cloud/crossings.h"

#include <cstring>
#include <map>

namespace plant_diffusion::app
{
namespace
{
std::map<std::string, std::size_t> count_by_kind(const std::vector<Repair> &repairs)
{
  std::map<std::string, std::size_t> counts;
  for (const Repair &repair : repairs)
    ++counts[repair.kind];
  return counts;
}

/// Those of all ranks in their order on the leader, and none on the others.
template <typename T>
std::vector<T> gather_values(const std::vector<T> &own, const Team &team)
{
  std::vector<T> all;
  for (const std::string &bytes : team.gather(std::string(bytes_of(own.data(), own.size()))))
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(T))
      std::memcpy(&all.emplace_back(), &bytes[at], sizeof(T));
  return all;
}
} // namespace

QualityReport assess_together(const PlantMesh &mesh, const Team &team, mesh::PoorCells &poor)
{
  QualityReport report;
  mesh::PoorCells own;
  const double target = mesh.options().grid.target_quality;
  team.on_all([&]
              { report = mesh::assess(mesh, mesh.share(team.rank(), team.size()), target, own); });
  MPI_Comm all = team.communicator();
  MPI_Allreduce(MPI_IN_PLACE, &report.min, 1, MPI_DOUBLE, MPI_MIN, all);
  MPI_Allreduce(MPI_IN_PLACE, &report.sum, 1, MPI_DOUBLE, MPI_SUM, all);
  MPI_Allreduce(MPI_IN_PLACE, &report.n_invalid, 1, MPI_UINT64_T, MPI_SUM, all);
  MPI_Allreduce(MPI_IN_PLACE, report.histogram.data(), QualityReport::n_bins, MPI_UINT64_T, MPI_SUM,
                all);

  report.invalid_nodes = gather_values(report.invalid_nodes, team);
  sort_unique(report.invalid_nodes);
  team.broadcast(report.invalid_nodes);

  std::vector<mesh::PoorCell> cells;
  cells.reserve(own.by_branch.size());
  for (const auto &entry : own.by_branch)
    cells.push_back(entry.second);
  for (const mesh::PoorCell &cell : gather_values(cells, team))
    poor.add(cell);
  return report;
}

InputError invalid_mesh_error(const PlantMesh &mesh, const QualityReport &quality,
                              const std::string &where_to_look)
{
  // About a line of them. The summary has all.
  constexpr std::size_t max_named = 12;
  std::vector<std::string> names;
  for (std::size_t k = 0; k < std::min(quality.invalid_nodes.size(), max_named); ++k)
    names.push_back(std::to_string(quality.invalid_nodes[k]));
  if (quality.invalid_nodes.size() > max_named)
    names.push_back("and " + std::to_string(quality.invalid_nodes.size() - max_named) + " more");
  return InputError({mesh.skeleton().source},
                    "the mesh has " + counted(quality.n_invalid, "invalid cell") +
                        ", near the skeleton nodes " + joined(names, ", "),
                    where_to_look +
                        ", where \"valid\" is 0, and correct the skeleton there or change the "
                        "mesh settings.");
}

std::vector<Repair> list_repairs(const PlantInput &input, const PlantMesh &mesh,
                                 const Settings &settings, Log &log)
{
  std::vector<Repair> repairs = input.repairs;
  for (Repair &repair : mesh.repairs())
    repairs.push_back(std::move(repair));
  refuse_if_strict(settings, repairs);

  std::vector<std::string> counts;
  for (const auto &[kind, count] : count_by_kind(repairs))
    counts.push_back(std::to_string(count) + ' ' + kind);
  log.detail(counted(repairs.size(), "repair") +
             (repairs.empty() ? "" : ", listed in repairs.csv: " + joined(counts, ", ")));
  return repairs;
}

std::vector<Repair> list_overlaps(const PlantMesh &mesh, Log &log)
{
  std::vector<Repair> overlaps = find_crossings(mesh.skeleton());
  if (!overlaps.empty())
    log.warning("branches pass through each other in " + counted(overlaps.size(), "place") +
                ", listed in repairs.csv; they are not fused");
  const std::vector<Repair> collisions = mesh.collisions();
  if (!collisions.empty())
    log.warning("cells overlap at the base of " + counted(collisions.size(), "lateral") +
                ", listed in repairs.csv");
  overlaps.insert(overlaps.end(), collisions.begin(), collisions.end());
  return overlaps;
}

std::string describe_size(const PlantMesh &mesh, std::size_t n_junctions)
{
  return counted(mesh.n_cells(), "cell") + ", " + std::to_string(mesh.n_vertices()) +
         " vertices, " + counted(n_junctions, "junction");
}

std::string describe_quality(const QualityReport &quality)
{
  return "scaled Jacobian min " + rounded_number(quality.min, 3) + ", mean " +
         rounded_number(quality.mean(), 3) + ", P10 " + rounded_number(quality.quantile(0.1), 3) +
         "; " + counted(quality.n_invalid, "invalid cell");
}

MeshFigures mesh_figures(const PlantInput &input, const PlantMesh &mesh, const RunReport &report,
                         const Settings &settings)
{
  MeshFigures figures;
  figures.skeleton_file = input.skeleton.source;
  figures.skeleton_format = input.format;
  figures.plant = measure_plant(mesh.skeleton(), settings.input.skeleton.up);
  figures.n_nodes = mesh.skeleton().nodes.size();
  figures.n_junctions = report.junctions.size();
  figures.n_cells = mesh.n_cells();
  figures.n_vertices = mesh.n_vertices();
  figures.n_invalid = report.quality.n_invalid;
  figures.min = report.quality.min;
  figures.mean = report.quality.mean();
  figures.p10 = report.quality.quantile(0.1);
  figures.invalid_nodes = report.quality.invalid_nodes;
  figures.n_repairs = count_by_kind(report.repairs);
  figures.n_crossings =
      std::count_if(report.overlaps.begin(), report.overlaps.end(),
                    [](const Repair &row) { return row.kind == "branches_cross"; });
  figures.fidelity = report.fidelity;
  if (report.fidelity)
    figures.n_findings = count_by_kind(report.fidelity->findings);
  return figures;
}
} // namespace plant_diffusion::app
