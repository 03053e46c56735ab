#pragma once

#include "fem/domain/domain.h"
#include "fem/solvers/linear_solver.h"
#include "fem/solvers/multigrid/edge_conductances.h"
#include "physics/diffusion/budget.h"
#include "physics/diffusion/coefficients.h"
#include "physics/diffusion/prescribed_values.h"
#include "physics/physics.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace plant_diffusion::diffusion
{
/// -div(D grad c) = source in a plant, in the manner of deal.II's step-40. Every function is
/// collective, and throws an `InputError` on all ranks.
class Problem
{
public:
  Problem(const Settings &settings, const PhysicsContext &context);

  Results run();

private:
  void setup_system();
  void assemble_system();
  void solve();
  dealii::Vector<double> estimate_errors() const;
  Results output_results();

  const PhysicsContext context;
  const MPI_Comm communicator;
  const Coefficients coefficients;

  fem::Domain domain;
  const dealii::FE_Q<3> fe;
  dealii::DoFHandler<3> dof_handler;
  dealii::AffineConstraints<double> constraints;
  PrescribedValues prescribed;

  dealii::TrilinosWrappers::SparseMatrix system_matrix;
  fem::Vector system_rhs;
  /// What the solver needs and the matrix does not tell.
  fem::Vector row_sums;
  fem::EdgeConductances edges;

  /// The concentration less `prescribed.baseline`.
  fem::Vector solution;
  fem::Convergence convergence;
  Budget budget;
};
} // namespace plant_diffusion::diffusion
