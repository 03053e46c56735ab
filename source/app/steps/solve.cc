#include "app/steps/solve.h"

#include "base/escape.h"

#include <cmath>
#include <utility>

namespace plant_diffusion::app
{
namespace
{
void log_solution(const DiffusionResult &result, Log &log)
{
  log.detail("concentration from " + rounded_number(result.min_concentration, 6) + " to " +
             rounded_number(result.max_concentration, 6));
  log.detail("flux in at the root " + rounded_number(result.flux.root, 6) + ", from the source " +
             rounded_number(result.flux.source, 6) + "; out at the leaves " +
             rounded_number(result.flux.leaves, 6) + ", through the wall " +
             rounded_number(result.flux.wall, 6));
}
} // namespace

double cells_to_solve(const PlantMesh &mesh, const Settings &settings)
{
  const RefinementOptions &refinement = settings.diffusion.refinement;
  return mesh.n_cells() * std::pow(8, refinement.n_uniform) *
         std::pow(1 + 7 * refinement.adaptive_fraction, refinement.n_adaptive);
}

void check_cell_limit(double n_cells_to_solve, const Settings &settings)
{
  if (n_cells_to_solve <= settings.mesh.grid.max_cells)
    return;
  const bool is_uniform = settings.diffusion.refinement.n_uniform > 0;
  throw settings.places.error(
      {is_uniform ? "Mesh/Refinements" : "Mesh/Adaptive refinements",
       "the refined mesh would have " + rounded_number(n_cells_to_solve, 3) +
           " cells, and the limit is " + std::to_string(settings.mesh.grid.max_cells),
       "Refine less, or raise Limits/Cells."});
}

std::vector<double> solve(const PlantMesh &mesh, const Settings &settings, const Team &team,
                          Log &log, const std::filesystem::path &folder, Summary &summary)
{
  const auto log_step = [&](const std::string &step, double seconds, const std::string &result)
  { log.step(step, seconds, result); };
  try
  {
    summary.solution =
        solve_diffusion(mesh, settings.diffusion, team.communicator(), folder, log_step);
  }
  catch (const DiffusionError &error)
  {
    throw settings.places.error(error.fault);
  }

  DiffusionResult &result = *summary.solution;
  summary.seconds.triangulation = result.seconds.triangulation;
  summary.seconds.assembly = result.seconds.assembly;
  summary.seconds.solve = result.seconds.solve;
  summary.seconds.output = result.seconds.output;
  if (result.converged)
  {
    log_solution(result, log);
    return std::exchange(result.vertex_values, {});
  }

  summary.status = Status::not_converged;
  summary.error =
      settings.places
          .error({"Solver/Maximum iterations",
                  "the solve did not converge: the relative residual is " +
                      rounded_number(result.relative_residual, 2) + " after " +
                      counted(result.n_iterations, "iteration"),
                  "Allow more iterations, or change Solver/Tolerance or Solver/Preconditioner."})
          .what();
  return {};
}
} // namespace plant_diffusion::app
