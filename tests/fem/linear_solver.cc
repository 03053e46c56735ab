// These tests hold on any number of ranks.

#include "fem/solvers/linear_solver.h"
#include "fem/solvers/conservative_matrix.h"

#include <deal.II/lac/vector.h>
#include <gtest/gtest.h>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

/// On each rank two nodes that are joined by a conductance of 1 and leak `leak` each. A flow of 1
/// enters the first.
Convergence solve_pair(double leak, double assembled_leak, PreconditionerKind preconditioner,
                       double &first_value)
{
  const auto partitioner =
      std::make_shared<const Utilities::MPI::Partitioner>(2, 0, MPI_COMM_WORLD);
  const Rows rows{{0, 1, 2}, {1, 0}, {-1, -1}, {assembled_leak, assembled_leak}};
  TrilinosWrappers::SparseMatrix matrix;
  ConservativeMatrix(partitioner, rows).copy_to(matrix);
  Vector row_sums(partitioner), rhs(partitioner), solution(partitioner);
  row_sums.add(leak);
  rhs.local_element(0) = 1;
  Convergence result = solve(matrix, row_sums, {}, solution, rhs, {preconditioner});
  first_value = solution.local_element(0);
  return result;
}

TEST(LinearSolver, TheRowSumsCountAndNotTheAssembledDiagonal)
{
  double value = 0;
  for (const PreconditionerKind kind : {PreconditionerKind::plant, PreconditionerKind::amg})
  {
    EXPECT_FALSE(solve_pair(1, 1.1, kind, value).failure);
    EXPECT_NEAR(value, 2.0 / 3, 1e-8);
  }
}

TEST(LinearSolver, AFailedFactorisationIsReportedAsSuch)
{
  double value = 0;
  const Convergence convergence = solve_pair(1e-30, 0, PreconditionerKind::plant, value);
  ASSERT_TRUE(convergence.failure);
  EXPECT_NE(convergence.failure->cause.find("factorisation"), std::string::npos);
  EXPECT_EQ(convergence.failure->remedy.find("iterations"), std::string::npos);
}
} // namespace
} // namespace plant_diffusion::fem
