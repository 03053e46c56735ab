#include "fem/solvers/multigrid/direct_solver.h"

#include <deal.II/lac/solver_control.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_vector.h>

#include <algorithm>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

class DirectSolver : public ApproximateInverse
{
public:
  explicit DirectSolver(const ConservativeMatrix &source)
      : solver(control), x(source.partitioner().locally_owned_range(), source.communicator()), b(x)
  {
    source.copy_to(matrix);
    int failed = 0;
    try
    {
      solver.initialize(matrix);
    }
    catch (const TrilinosWrappers::SolverDirect::ExcTrilinosError &)
    {
      failed = 1;
    }
    if (Utilities::MPI::max(failed, source.communicator()) > 0)
      throw FailedFactorisation();
  }

  void vmult(Vector &result, const Vector &rhs) const override
  {
    std::copy(rhs.begin(), rhs.end(), b.begin());
    solver.solve(x, b);
    std::copy(x.begin(), x.end(), result.begin());
  }

private:
  TrilinosWrappers::SparseMatrix matrix;
  SolverControl control;
  mutable TrilinosWrappers::SolverDirect solver;
  mutable TrilinosWrappers::MPI::Vector x, b;
};
} // namespace

std::unique_ptr<ApproximateInverse> make_direct_solver(const ConservativeMatrix &matrix)
{
  return std::make_unique<DirectSolver>(matrix);
}
} // namespace plant_diffusion::fem
