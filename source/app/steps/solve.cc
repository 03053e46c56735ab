#include "app/steps/solve.h"

#include "app/steps/combine_results.h"
#include "base/escape.h"

namespace plant_diffusion::app
{
void check_cell_limit(double n_cells_to_solve, const Settings &settings)
{
  if (n_cells_to_solve <= settings.mesh.grid.max_cells)
    return;
  const bool is_uniform = settings.fem.domain.n_uniform_refinements > 0;
  throw settings.places.error(
      {is_uniform ? "Mesh/Refinements" : "Mesh/Adaptive refinements",
       "the refined mesh would have " + rounded_number(n_cells_to_solve, 3) +
           " cells, and the limit is " + std::to_string(settings.mesh.grid.max_cells),
       "Refine less, or raise Limits/Cells."});
}

Results solve(const PlantMesh &mesh, const Settings &settings, const Team &team, Log &log,
              Seconds &seconds)
{
  Results all;
  for (const RegisteredPhysics &chosen : chosen_physics(settings))
  {
    StepLog steps(team, log);
    Results results =
        chosen.physics->solve({mesh, settings.fem, settings.places, team, steps, chosen.problems});
    seconds.triangulation += steps.seconds(Step::triangulation);
    seconds.assembly += steps.seconds(Step::assembly);
    seconds.solve += steps.seconds(Step::solve);
    seconds.output += steps.seconds(Step::output);

    team.on_all([&] { combine_results(all, std::move(results), chosen.name, log); });
    if (all.failure)
      return {all.figures, {}, {}, {}, all.failure};
  }
  return all;
}
} // namespace plant_diffusion::app
