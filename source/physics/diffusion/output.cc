#include "physics/diffusion/output.h"

#include "base/escape.h"
#include "fem/postprocess/nodal_grid.h"
#include "fem/postprocess/plant_values.h"

#include <deal.II/dofs/dof_accessor.h>

#include <algorithm>
#include <limits>

namespace plant_diffusion::diffusion
{
namespace
{
using namespace dealii;

std::vector<double> plus_baseline(std::vector<double> deviations, double baseline)
{
  for (double &value : deviations)
    value += baseline;
  return deviations;
}

/// -D grad c at some points of each owned cell.
std::vector<double> flux_vectors(const Solution &solution, const Quadrature<3> &points)
{
  FEValues<3> fe_values(solution.domain.mapping(), solution.dof_handler.get_fe(), points,
                        update_gradients | fem::Domain::site_flags());
  std::vector<double> diffusivity, flux;
  std::vector<Tensor<1, 3>> gradients(points.size());
  for (const auto &cell : solution.dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      fe_values.reinit(cell);
      fe_values.get_function_gradients(solution.deviation, gradients);
      solution.domain.evaluate(solution.coefficients.diffusivity, fe_values, diffusivity);
      for (const unsigned int q : fe_values.quadrature_point_indices())
        for (unsigned int d = 0; d < 3; ++d)
          flux.push_back(-diffusivity[q] * gradients[q][d]);
    }
  return flux;
}

VtuGrid make_grid(const Solution &solution)
{
  fem::NodalGrid grid(solution.domain, solution.dof_handler);
  grid.piece.point_data.push_back(
      {"concentration", plus_baseline(grid.at_points(solution.deviation), solution.baseline)});
  grid.piece.cell_data.insert(grid.piece.cell_data.begin(),
                              {"flux", flux_vectors(solution, grid.centres()), 3});
  return std::move(grid.piece);
}

/// The least and the largest concentration at the nodes.
std::pair<double, double> range_of(const Solution &solution)
{
  double least = std::numeric_limits<double>::max(), most = -least;
  for (const double deviation : solution.deviation)
  {
    least = std::min(least, deviation);
    most = std::max(most, deviation);
  }
  const MPI_Comm communicator = solution.domain.communicator();
  return {solution.baseline + Utilities::MPI::min(least, communicator),
          solution.baseline + Utilities::MPI::max(most, communicator)};
}
} // namespace

std::vector<Figure> solver_figures(const fem::Domain &domain, const DoFHandler<3> &dof_handler,
                                   const fem::Convergence &convergence)
{
  const auto whole = [](auto count) { return static_cast<std::int64_t>(count); };
  return {
      {"solver.converged", !convergence.failure, "Converged"},
      {"solver.iterations", whole(convergence.n_iterations), "Iterations"},
      {"solver.relative_residual", convergence.relative_residual, "Relative residual"},
      {"solver.cells", whole(domain.triangulation().n_global_active_cells()), "Cells solved on"},
      {"solver.straight_cells", whole(domain.n_straight_cells()), "Cells that could not be curved"},
      {"solver.unknowns", whole(dof_handler.n_dofs()), "Unknowns"},
      {"solver.triangulation", fem::name_of(domain.kind()), "Triangulation"}};
}

void add_solution(const Solution &solution, const Budget &budget, const PhysicsContext &context,
                  Results &results)
{
  const auto &[domain, dof_handler, coefficients, baseline, deviation] = solution;
  const auto [least, most] = range_of(solution);
  const Flows flows = budget.total();
  results.figures.insert(
      results.figures.end(),
      {{"solver.min_concentration", least, "Least concentration"},
       {"solver.max_concentration", most, "Largest concentration"},
       {"flux.root", flows.root, "Flux in at the root"},
       {"flux.leaves", flows.leaves, "Flux out at the leaves"},
       {"flux.wall", flows.wall, "Flux out through the wall"},
       {"flux.source", flows.source, "Flux from the source"},
       {"solver.flux_balance", flows.root + flows.source - flows.leaves - flows.wall,
        "Flux in minus out"}});

  const std::vector<double> at_nodes =
      plus_baseline(fem::section_means(domain, dof_handler, deviation), baseline);
  results.tables.push_back({"nodes", {{"concentration", at_nodes}}});
  results.tables.push_back(budget.table(at_nodes));
  results.fields.push_back(
      {"concentration",
       plus_baseline(fem::vertex_values(domain, dof_handler, deviation), baseline)});
  context.team.on_all([&] { results.grids.push_back({"solution", make_grid(solution)}); });

  const auto shown = [](double value) { return rounded_number(value, 6); };
  context.log.finish(Step::output, "concentration from " + shown(least) + " to " + shown(most));
  context.log.detail("flux in at the root " + shown(flows.root) + ", from the source " +
                     shown(flows.source) + "; out at the leaves " + shown(flows.leaves) +
                     ", through the wall " + shown(flows.wall));
}
} // namespace plant_diffusion::diffusion
