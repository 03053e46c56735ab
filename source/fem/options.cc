#include "fem/options.h"

#include "parameters/key_binder.h"

#include <array>
#include <cmath>

namespace plant_diffusion::fem
{
void declare_keys(ParameterTable &table, Options &options)
{
  const KeyBinder mesh(table, "Mesh"), solver(table, "Solver");
  mesh.whole("Refinements", options.domain.n_uniform_refinements, 0, 8,
             "Uniform refinements onto the splines before the solve.");
  mesh.whole("Adaptive refinements", options.domain.n_adaptive_refinements, 0, 12,
             "How often to estimate the error, refine and solve again.");
  mesh.positive("Adaptive fraction", options.domain.adaptive_fraction,
                "The share of the cells that each adaptive refinement splits.", 1);

  solver.choice("Triangulation", options.domain.triangulation,
                {{"automatic", TriangulationKind::automatic},
                 {"fully distributed", TriangulationKind::fully_distributed},
                 {"p4est", TriangulationKind::p4est}},
                "Automatic takes p4est where the mesh is refined, which only p4est can do.");
  solver.choice("Preconditioner", options.solver.preconditioner,
                {{"plant", PreconditionerKind::plant}, {"amg", PreconditionerKind::amg}},
                "Multigrid on the plant's structure, or Trilinos ML.");
  solver.positive("Tolerance", options.solver.tolerance,
                  "The residual to reach, relative to the right-hand side.", 0.1);
  solver.whole("Maximum iterations", options.solver.max_iterations, 1, 1e9,
               "A solve that needs more ends with exit status 4.");
}

std::optional<OptionFault> find_fault(const Options &options)
{
  const DomainOptions &domain = options.domain;
  if (domain.triangulation == TriangulationKind::fully_distributed &&
      domain.n_uniform_refinements + domain.n_adaptive_refinements > 0)
    return {{"Solver/Triangulation", "a fully distributed triangulation cannot be refined",
             "Let the program choose, or ask for more vertices in place of refinements."}};
  return std::nullopt;
}

TriangulationKind choose_kind(const DomainOptions &options)
{
  if (options.triangulation != TriangulationKind::automatic)
    return options.triangulation;
  return options.n_uniform_refinements + options.n_adaptive_refinements > 0
             ? TriangulationKind::p4est
             : TriangulationKind::fully_distributed;
}

double estimate_n_cells(const DomainOptions &options, double n_cells)
{
  return n_cells * std::pow(n_children, options.n_uniform_refinements) *
         std::pow(1 + (n_children - 1) * options.adaptive_fraction, options.n_adaptive_refinements);
}

double scalar_bytes_per_cell(int degree)
{
  // Measured on a tomato with the default grid; see docs/running.md.
  constexpr std::array<double, max_degree> by_degree{1.9e3, 18e3, 95e3};
  return by_degree.at(degree - 1);
}

double replicated_bytes_per_cell(const DomainOptions &options)
{
  constexpr double of_p4est = 550;
  return choose_kind(options) == TriangulationKind::p4est ? of_p4est : 0;
}
} // namespace plant_diffusion::fem
