#pragma once

#include "diffusion/assembly.h"
#include "diffusion/conjugate_gradients.h"

namespace plant_diffusion
{
/// The concentration at the local nodes of a space, as a level and the deviations from it. Small
/// differences keep their digits that way.
struct Field
{
  double level = 0;
  Values deviations;
  /// For the root and the leaves: 1 at the nodes whose value is prescribed there, and else 0.
  std::array<Values, 2> prescribed;
};

/// The prescribed values, and the middle of their range at all other nodes. Collective.
Field initial_field(const Space &space, const Physics &physics);

/// Solves for the nodes of an `initial_field` that are not prescribed. Collective.
Convergence solve_field(const Space &space, LinearSystem system, const SolverOptions &options,
                        Field &field);
} // namespace plant_diffusion
