#include "diffusion/solve_diffusion.h"

#include "base/escape.h"
#include "diffusion/collective.h"
#include "diffusion/solution_files.h"
#include "triangulation/distributed_mesh.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <limits>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// Refuses a mesh before it is made.
void check_size(double n_cells, const PlantMesh &mesh, int degree, const std::string &key)
{
  // Unknowns are numbered with an `int`, and the thinnest wall has two vertices to a cell.
  const double countable = std::numeric_limits<int>::max() / (1.0 * degree * degree * (degree + 1));
  const double limit = std::min(countable, static_cast<double>(mesh.options().grid.max_cells));
  if (n_cells > limit)
    throw DiffusionError({key,
                          "the solve would have " + rounded_number(n_cells) +
                              " cells, and the limit is " + rounded_number(limit),
                          std::string("Refine less or take a coarser mesh") +
                              (n_cells > countable ? "." : ", or raise the limit on cells.")});
}

/// Where no value is prescribed, each piece of the plant needs a wall that exchanges.
void check_uniqueness(const Skeleton &skeleton, const BranchGraph &graph, const Physics &physics,
                      const BranchIntegrals &integrals)
{
  for (const Physics::End &end : physics.ends)
    if (end.condition == EndCondition::value)
      return;
  std::vector<int> root_of(graph.branches.size());
  Values volume(skeleton.nodes.size(), 0.0), transfer = volume;
  for (std::size_t b = 0; b < root_of.size(); ++b)
  {
    const Branch &branch = graph.branches[b];
    root_of[b] = branch.parent < 0 ? branch.first_node : root_of[branch.parent];
    volume[root_of[b]] += integrals.volume[b];
    transfer[root_of[b]] += integrals.transfer[b];
  }
  for (const int root : root_of)
    if (volume[root] > 0 && transfer[root] <= 0)
      throw DiffusionError(no_unique_solution("the piece whose root is node " +
                                              std::to_string(skeleton.nodes[root].id)));
}

double total(const Values &values)
{
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// One call of `solve_diffusion`.
class Run
{
public:
  Run(const PlantMesh &mesh, const DiffusionOptions &options, MPI_Comm communicator,
      const DiffusionLog &log)
      : mesh(mesh), options(options), communicator(communicator), log(log),
        physics(options.physics), graph(make_branch_graph(mesh.skeleton()))
  {
  }

  void solve()
  {
    const RefinementOptions &refinement = options.refinement;
    std::optional<DistributedMesh> distributed = distribute();
    for (int n_left = refinement.n_adaptive;; --n_left)
    {
      space = distributed->make_space(options.degree);
      const std::size_t n_straight = distributed->n_straight_cells();
      // The triangulation takes more memory than the matrix, so it goes before that comes.
      if (n_left == 0)
        distributed.reset();
      report_space(n_straight);
      solve_on_space();
      if (n_left == 0 || !result.converged)
        return;
      const std::vector<bool> flags =
          flag_largest_errors(space, physics, field, refinement.adaptive_fraction);
      const double n_flagged =
          reduced(static_cast<double>(std::count(flags.begin(), flags.end(), true)), communicator);
      check_size(static_cast<double>(result.n_cells) + 7 * n_flagged, mesh, options.degree,
                 "Mesh/Adaptive refinements");
      distributed->refine(flags);
    }
  }

  void measure_and_write(const std::filesystem::path &folder)
  {
    const BranchFlows flows = measure_flows(space, physics, field, graph.branches.size());
    result.flux = {total(flows.root), total(flows.leaves), total(flows.wall),
                   total(integrals.source)};
    double least = std::numeric_limits<double>::infinity(), most = -least;
    for (const double deviation : field.deviations)
    {
      least = std::min(least, deviation);
      most = std::max(most, deviation);
    }
    result.min_concentration = field.level + reduced(least, communicator, MPI_MIN);
    result.max_concentration = field.level + reduced(most, communicator, MPI_MAX);
    result.vertex_values =
        measure_vertices(space, field, mesh.share(rank_in(communicator), size_of(communicator)),
                         result.triangulation == TriangulationKind::p4est);

    if (!folder.empty())
    {
      const Values at_nodes = measure_stations(space, field, mesh.stations());
      const VtuGrid grid = solution_grid(space, physics, field);
      physics.raise_faults(communicator);
      const bool is_first = rank_in(communicator) == 0;
      write_solution(folder, grid,
                     is_first ? branch_table(mesh.skeleton(), graph, integrals, flows, at_nodes)
                              : "",
                     is_first ? node_table(mesh.skeleton(), graph, at_nodes) : "", communicator);
    }
    finish_step("solution", result.seconds.output, folder.empty() ? "measured" : "written");
  }

  DiffusionResult result;

private:
  DistributedMesh distribute()
  {
    const RefinementOptions &refinement = options.refinement;
    check_size(std::ldexp(static_cast<double>(mesh.n_cells()), 3 * refinement.n_uniform), mesh,
               options.degree, "Mesh/Refinements");
    if (refinement.triangulation != TriangulationKind::p4est &&
        refinement.n_uniform + refinement.n_adaptive == 0)
      return DistributedMesh::fully_distributed(mesh, communicator);
    result.triangulation = TriangulationKind::p4est;
    try
    {
      return DistributedMesh::forest(mesh, refinement.n_uniform, communicator);
    }
    catch (const InputError &error)
    {
      throw DiffusionError({"Solver/Triangulation", error.cause, error.remedy});
    }
  }

  void report_space(std::size_t n_straight)
  {
    result.n_unknowns = space.numbering.n_global;
    result.n_cells =
        static_cast<std::uint64_t>(reduced(static_cast<double>(space.cells.size()), communicator));
    std::string line =
        std::to_string(result.n_cells) + " cells, " +
        (result.triangulation == TriangulationKind::p4est ? "p4est" : "fully distributed");
    if (n_straight > 0)
      line += "; " + std::to_string(n_straight) + " unrefined cells are divided by straight lines";
    finish_step("grid", result.seconds.triangulation, line);
  }

  void solve_on_space()
  {
    LinearSystem system = assemble(space, physics, graph.branches.size());
    field = initial_field(space, physics);
    physics.raise_faults(communicator);
    integrals = std::move(system.branches);
    check_uniqueness(mesh.skeleton(), graph, physics, integrals);
    finish_step("assembly", result.seconds.assembly,
                std::to_string(result.n_unknowns) + " unknowns");

    const Convergence convergence = solve_field(space, std::move(system), options.solver, field);
    result.converged = convergence.converged;
    result.n_iterations = convergence.n_iterations;
    result.relative_residual = convergence.relative_residual;
    finish_step("solve", result.seconds.solve,
                std::to_string(result.n_iterations) + " iterations, relative residual " +
                    rounded_number(result.relative_residual, 2));
  }

  void finish_step(const std::string &step, double &seconds, const std::string &line)
  {
    const double elapsed = reduced(MPI_Wtime() - step_start, communicator, MPI_MAX);
    step_start = MPI_Wtime();
    seconds += elapsed;
    if (log)
      log(step, elapsed, line);
  }

  const PlantMesh &mesh;
  const DiffusionOptions &options;
  MPI_Comm communicator;
  DiffusionLog log;
  double step_start = MPI_Wtime();
  Physics physics;
  BranchGraph graph;
  Space space;
  Field field;
  BranchIntegrals integrals;
};
} // namespace

DiffusionResult solve_diffusion(const PlantMesh &mesh, const DiffusionOptions &options,
                                MPI_Comm communicator, const std::filesystem::path &folder,
                                const DiffusionLog &log)
{
  if (const std::optional<OptionFault> fault = find_fault(options))
    throw DiffusionError(*fault);
  Run run(mesh, options, communicator, log);
  run.solve();
  if (run.result.converged)
    run.measure_and_write(folder);
  return std::move(run.result);
}
} // namespace plant_diffusion
