// These tests hold on any number of ranks.

#include "fem/solvers/linear_solver.h"

#include <deal.II/lac/vector.h>
#include <gtest/gtest.h>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

/// On each rank two nodes that are joined by a conductance of 1 and leak `leak` each.
ConservativeMatrix make_pairs(double leak, double assembled_leak)
{
  const auto partitioner =
      std::make_shared<const Utilities::MPI::Partitioner>(2, 0, MPI_COMM_WORLD);
  const Rows rows{{0, 1, 2}, {1, 0}, {-1, -1}, {assembled_leak, assembled_leak}};
  TrilinosWrappers::SparseMatrix matrix;
  ConservativeMatrix(partitioner, rows).copy_to(matrix);
  Vector row_sums(partitioner);
  row_sums.add(leak);
  return {matrix, row_sums};
}

/// The flow enters the first node of each pair.
Vector inflow(const ConservativeMatrix &pairs, double flow)
{
  Vector rhs = pairs.make_vector();
  rhs.local_element(0) = flow;
  return rhs;
}

/// Expects a failure that more iterations would not mend.
void expect_failure(const ConservativeMatrix &pairs, double flow, const std::string &cause)
{
  Vector solution = pairs.make_vector();
  const Convergence convergence = solve(pairs, {}, solution, inflow(pairs, flow), {});
  const OptionFault fault = convergence.failure.value_or(OptionFault());
  EXPECT_NE(fault.cause.find(cause), std::string::npos) << fault.cause;
  EXPECT_EQ(fault.remedy.find("iterations"), std::string::npos);
}

TEST(LinearSolver, TheRowSumsCountAndNotTheAssembledDiagonal)
{
  const ConservativeMatrix pairs = make_pairs(1, 1.1);
  Vector solution = pairs.make_vector();
  for (const PreconditionerKind kind : {PreconditionerKind::plant, PreconditionerKind::amg})
  {
    EXPECT_FALSE(solve(pairs, {}, solution, inflow(pairs, 1), {kind}).failure);
    EXPECT_NEAR(solution.local_element(0), 2.0 / 3, 1e-8);
  }
}

TEST(LinearSolver, AFailedFactorisationIsReportedAsSuch)
{
  expect_failure(make_pairs(1e-30, 0), 1, "factorisation");
}

TEST(LinearSolver, AnOverflowIsReportedAsABreakdown)
{
  expect_failure(make_pairs(1, 1), 1e200, "broke down");
}

TEST(LinearSolver, ATrueResidualAboveTheToleranceIsFound)
{
  const ConservativeMatrix pairs = make_pairs(1, 1);
  Vector x = pairs.make_vector();
  x.local_element(0) = 2;
  x.local_element(1) = 1;
  EXPECT_FALSE(find_drift(pairs, x, inflow(pairs, 3), 1e-20));
  x *= 1 + 1e-6;
  EXPECT_FALSE(find_drift(pairs, x, inflow(pairs, 3), 1e-6));
  EXPECT_NEAR(find_drift(pairs, x, inflow(pairs, 3), 1e-8).value_or(0), 1e-6, 1e-12);
}
} // namespace
} // namespace plant_diffusion::fem
