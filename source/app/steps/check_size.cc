#include "app/steps/check_size.h"

#include "base/escape.h"
#include "base/memory_limits.h"
#include "model/plan/skeleton_check.h"
#include "runtime/log.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <sstream>

namespace plant_diffusion::app
{
namespace
{
// Peaks of resident memory; docs/running.md says how they were measured.
/// Of a rank without work, less the libraries' code, which the ranks share.
constexpr double bytes_per_rank = 60e6;
/// Of the model, which every rank holds.
constexpr double bytes_per_section = 400;
/// Of the exports that hold the whole mesh.
const std::map<ExportFormat, double> export_bytes_per_cell{
    {ExportFormat::msh, 220}, {ExportFormat::inp, 220}, {ExportFormat::xdmf, 520}};

std::string limits_of_this_rank()
{
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  std::string text;
  for (const MemoryLimit &limit : find_memory_limits())
    text += host.data() + (' ' + limit.pool) + '\n' + limit.giver + '\n' +
            exact_number(limit.n_bytes) + '\n';
  return text;
}

MemoryAllowance least_share(const std::vector<std::string> &limits_of_ranks)
{
  std::map<std::string, std::pair<MemoryAllowance, int>> pools;
  std::istringstream in(joined(limits_of_ranks, ""));
  for (std::string pool, giver, n_bytes;
       std::getline(in, pool) && std::getline(in, giver) && std::getline(in, n_bytes);)
  {
    auto &[whole, n_users] = pools[pool];
    whole = {std::stod(n_bytes), giver};
    ++n_users;
  }
  MemoryAllowance least{HUGE_VAL, ""};
  for (const auto &[name, pool] : pools)
    if (const double n_bytes = pool.first.n_bytes / pool.second * limits_of_ranks.size();
        n_bytes < least.n_bytes)
      least = {n_bytes, pool.first.giver};
  return least;
}

RunSize size_with(const PlannedRun &run, const fem::Options &options)
{
  RunSize size;
  double n_solve_bytes = 0;
  if (!run.mesh_only)
  {
    size.n_cells_to_solve = fem::estimate_n_cells(options.domain, run.mesh.n_cells);
    for (const RegisteredPhysics &chosen : chosen_physics(run.settings))
      n_solve_bytes =
          std::max(n_solve_bytes, size.n_cells_to_solve * chosen.physics->bytes_per_cell());
    n_solve_bytes +=
        run.n_ranks * run.mesh.n_cells * fem::replicated_bytes_per_cell(options.domain);
  }
  for (const ExportFormat format : run.settings.output.exports.formats)
    if (const auto found = export_bytes_per_cell.find(format); found != export_bytes_per_cell.end())
      size.n_export_bytes = std::max(size.n_export_bytes, run.mesh.n_cells * found->second);
  size.n_bytes = run.n_ranks * (bytes_per_rank + run.mesh.n_sections * bytes_per_section) +
                 std::max(n_solve_bytes, size.n_export_bytes);
  return size;
}

std::string in_gigabytes(double n_bytes)
{
  const double n = n_bytes / 1e9;
  return (n < 100 ? rounded_number(n, 2) : rounded_number(std::round(n), 15)) + " GB";
}

std::string in_cells(double n_cells)
{
  return (n_cells < 1e6 ? rounded_number(std::round(n_cells), 6)
                        : rounded_number(std::round(n_cells / 1e5) / 10, 15) + " million") +
         " cells";
}

/// The key that is most likely at fault, and what to do with it.
std::pair<std::string, std::string> key_and_remedy(const PlannedRun &run, double n_bytes_allowed)
{
  const Settings &settings = run.settings;
  const auto fits = [&](const fem::Options &options)
  {
    const RunSize size = size_with(run, options);
    return size.n_bytes <= n_bytes_allowed && size.n_cells_to_solve <= settings.mesh.grid.max_cells;
  };
  for (const auto &[key, count] :
       {std::pair("Mesh/Refinements", &fem::DomainOptions::n_uniform_refinements),
        std::pair("Mesh/Adaptive refinements", &fem::DomainOptions::n_adaptive_refinements)})
    for (fem::Options fewer = settings.fem; fewer.domain.*count > 0;)
      if (--(fewer.domain.*count); fits(fewer))
        return {key, "Set " + std::string(key) + " to " + std::to_string(fewer.domain.*count) +
                         " or less"};
  if (settings.mesh.grid.axial_spacing > 0)
    return {"Mesh/Axial spacing", "Raise Mesh/Axial spacing, which is in the skeleton's unit"};
  return {"Limits/Memory", "Check that the radii are in the unit of the coordinates, choose fewer "
                           "vertices, refinements or a lower degree"};
}
} // namespace

MemoryAllowance find_allowance(const Team &world)
{
  const MemoryAllowance found = least_share(world.gather(limits_of_this_rank()));
  std::vector<double> n_bytes{found.n_bytes, least_share({limits_of_this_rank()}).n_bytes};
  std::string giver = found.giver;
  world.broadcast(n_bytes);
  world.broadcast(giver);
  return {n_bytes[0], giver, n_bytes[1]};
}

MemoryAllowance allowance_for(const Settings &settings, const MemoryAllowance &found)
{
  if (settings.max_memory_bytes == 0)
    return found;
  return {static_cast<double>(settings.max_memory_bytes), "Limits/Memory"};
}

MeshSize size_of(const PlantMesh &mesh)
{
  return {static_cast<double>(mesh.n_cells()), static_cast<double>(mesh.n_sections())};
}

MeshSize estimate_mesh_size(const Skeleton &skeleton, const MeshOptions &options)
{
  const model::SectionLayout layout(options);
  const double n_slices = model::check_skeleton(skeleton, options, layout);
  return {n_slices * model::n_cells_of_slice(layout), n_slices};
}

RunSize PlannedRun::size() const
{
  return size_with(*this, settings.fem);
}

std::string PlannedRun::describe(const MemoryAllowance &allowed) const
{
  const RunSize needed = size();
  return in_cells(std::max(needed.n_cells_to_solve, mesh.n_cells)) + " and " +
         in_gigabytes(needed.n_bytes) + " of memory, where " + allowed.giver + " allows " +
         in_gigabytes(allowed.n_bytes);
}

void PlannedRun::check(const MemoryAllowance &allowed) const
{
  const RunSize needed = size();
  if (needed.n_export_bytes > allowed.n_leader_bytes)
    throw settings.places.error(
        {"Output/Formats",
         "one rank would hold " + in_cells(mesh.n_cells) + " in " +
             in_gigabytes(needed.n_export_bytes) + " to export them, and may have " +
             in_gigabytes(allowed.n_leader_bytes),
         "Export vtu, which is written in pieces, or choose a coarser grid."});
  const bool has_too_many = needed.n_cells_to_solve > settings.mesh.grid.max_cells;
  if (!has_too_many && needed.n_bytes <= allowed.n_bytes)
    return;
  const auto [key, remedy] = key_and_remedy(*this, allowed.n_bytes);
  const std::string cause = "the run would take about " + describe(allowed);
  if (has_too_many)
    throw settings.places.error(
        {key, cause + ", and the limit is " + counted(settings.mesh.grid.max_cells, "cell"),
         remedy + ", or raise Limits/Cells."});
  throw settings.places.error(
      {key, cause, remedy + ", or run with more memory. Limits/Memory sets what is allowed."});
}
} // namespace plant_diffusion::app
