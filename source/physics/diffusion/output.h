#pragma once

#include "fem/solvers/linear_solver.h"
#include "physics/diffusion/budget.h"
#include "physics/physics.h"

namespace plant_diffusion::diffusion
{
/// The figures that a solve has whether or not it converged.
std::vector<Figure> solver_figures(const fem::Domain &domain,
                                   const dealii::DoFHandler<3> &dof_handler,
                                   const fem::Convergence &convergence);

/// A converged field: the concentration is `baseline` plus `deviation`, which has its ghosts.
struct Solution
{
  const fem::Domain &domain;
  const dealii::DoFHandler<3> &dof_handler;
  const Coefficients &coefficients;
  double baseline;
  const fem::Vector &deviation;
};

/// Adds the field's figures, tables and grid, and logs its range and flows. Collective.
void add_solution(const Solution &solution, const Budget &budget, const PhysicsContext &context,
                  Results &results);
} // namespace plant_diffusion::diffusion
