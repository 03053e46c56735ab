#include "diffusion/physics.h"

#include "diffusion/collective.h"
#include "diffusion/solve_diffusion.h"

namespace plant_diffusion
{
namespace
{
std::optional<OptionFault> find_range_fault(const DiffusionOptions &options)
{
  const RefinementOptions &refinement = options.refinement;
  if (options.degree < 1 || options.degree > 2)
    return {{"Diffusion/Polynomial degree", "the degree is not 1 or 2", "Set it to 1 or 2."}};
  if (refinement.n_uniform < 0 || refinement.n_uniform > 8)
    return {{"Mesh/Refinements", "the number of refinements is out of range",
             "Set it between 0 and 8; each one multiplies the cells by 8."}};
  if (refinement.n_adaptive < 0 || refinement.n_adaptive > 12)
    return {{"Mesh/Adaptive refinements", "the number of adaptive refinements is out of range",
             "Set it between 0 and 12."}};
  if (!(refinement.adaptive_fraction > 0 && refinement.adaptive_fraction <= 1))
    return {{"Mesh/Adaptive fraction", "the share of the cells to refine is out of range",
             "Set it above 0 and to at most 1."}};
  if (refinement.triangulation == TriangulationKind::fully_distributed &&
      refinement.n_uniform + refinement.n_adaptive > 0)
    return {{"Solver/Triangulation", "a fully distributed triangulation cannot be refined",
             "Let the program choose, or ask for more vertices in place of refinements."}};
  if (!(options.solver.tolerance > 0 && options.solver.tolerance < 1))
    return {{"Solver/Tolerance", "the tolerance is out of range", "Set it above 0 and below 1."}};
  if (options.solver.max_iterations < 1)
    return {{"Solver/Maximum iterations", "no iteration is allowed", "Set it to at least 1."}};
  return std::nullopt;
}

void broadcast(std::string &text, int sender, MPI_Comm communicator)
{
  int size = static_cast<int>(text.size());
  MPI_Bcast(&size, 1, MPI_INT, sender, communicator);
  text.resize(size);
  MPI_Bcast(text.data(), size, MPI_CHAR, sender, communicator);
}
} // namespace

Physics::Physics(const PhysicsOptions &options)
    : diffusivity("Diffusion/Diffusivity", options.diffusivity, Expression::Range::positive),
      source("Diffusion/Source", options.source),
      wall_transfer("Diffusion/Wall transfer coefficient", options.wall_transfer,
                    Expression::Range::not_negative),
      wall_ambient("Diffusion/Wall ambient value", options.wall_ambient),
      ends{End{options.root_condition,
               {"Diffusion/Root value", options.root_value},
               {"Diffusion/Root flux", options.root_flux},
               1},
           End{options.leaf_condition,
               {"Diffusion/Leaf value", options.leaf_value},
               {"Diffusion/Leaf flux", options.leaf_flux},
               -1}}
{
  if (options.root_condition == EndCondition::flux &&
      options.leaf_condition == EndCondition::flux && wall_transfer.is_zero())
    throw DiffusionError(no_unique_solution("the plant"));
}

void Physics::raise_faults(MPI_Comm communicator) const
{
  for (const Expression *expression :
       {&diffusivity, &source, &wall_transfer, &wall_ambient, &ends[0].value, &ends[0].flux,
        &ends[1].value, &ends[1].flux})
    raise_everywhere(expression->fault(), communicator);
}

OptionFault no_unique_solution(const std::string &where)
{
  return {"Diffusion/Root condition",
          "the problem has no unique solution, since only fluxes are given on " + where,
          "Prescribe a value at the root or at the leaves, or a wall transfer coefficient that is "
          "positive somewhere on it."};
}

void raise_everywhere(const std::optional<OptionFault> &fault, MPI_Comm communicator)
{
  const int nobody = size_of(communicator);
  const int sender =
      static_cast<int>(reduced(fault ? rank_in(communicator) : nobody, communicator, MPI_MIN));
  if (sender == nobody)
    return;
  OptionFault first = fault.value_or(OptionFault());
  for (std::string *text : {&first.key, &first.cause, &first.remedy})
    broadcast(*text, sender, communicator);
  throw DiffusionError(first);
}

std::optional<OptionFault> find_fault(const DiffusionOptions &options)
{
  try
  {
    const Physics physics(options.physics);
  }
  catch (const DiffusionError &error)
  {
    return error.fault;
  }
  return find_range_fault(options);
}
} // namespace plant_diffusion
