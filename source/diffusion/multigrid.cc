#include "diffusion/multigrid.h"

#include "diffusion/block_smoother.h"
#include "diffusion/collective.h"
#include "diffusion/conjugate_gradients.h"
#include "diffusion/trilinos.h"

#include <algorithm>
#include <utility>

namespace plant_diffusion
{
namespace
{
/// Aggregates that shrink a level well enough, with the strongest bonds that do so.
Aggregates coarsen(const Matrix &matrix, const Rows &edges)
{
  // A cube of 2 x 2 x 2 nodes needs 3, and a line of 8, which converges badly, would need 4.
  for (double weakest = 3.6;; weakest *= 2)
  {
    Aggregates aggregates = aggregate(matrix.rows, edges, weakest);
    const double n_coarse = reduced(aggregates.size(), matrix.numbering.communicator);
    if (2.5 * n_coarse <= matrix.numbering.n_global || weakest > 100)
      return aggregates;
  }
}

/// Contracts the matrix, and `edges` in place.
Matrix coarse_matrix(const Matrix &fine, const Aggregates &aggregates, Rows &edges)
{
  Numbering numbering(fine.numbering.communicator, aggregates.size());
  Values globals = fine.zeros();
  for (int i = 0; i < fine.rows.size(); ++i)
    globals[i] = aggregates.of_node[i] < 0 ? -1 : numbering.global(aggregates.of_node[i]);
  fine.halo.update(globals);
  std::vector<int> columns(globals.size());
  for (std::size_t i = 0; i < columns.size(); ++i)
    columns[i] = globals[i] < 0 ? -1 : numbering.admit(static_cast<int>(globals[i]));
  edges = contract(edges, aggregates, columns);
  return {std::move(numbering), contract(fine.rows, aggregates, columns)};
}

/// A level of the K-cycle of Notay and Vassilevski (2008), with all the levels below it.
class Level
{
public:
  Level(const Matrix &matrix, Rows edges, int n_direct)
      : aggregates(coarsen(matrix, edges)), smoother(matrix, aggregates),
        coarse(coarse_matrix(matrix, aggregates, edges)), residual(matrix.zeros()),
        coarse_rhs(coarse.zeros()), correction(coarse.zeros())
  {
    const int n_fine = matrix.numbering.n_global, n_coarse = coarse.numbering.n_global;
    if (n_coarse == 0)
      solve_coarse = [](const Values &, Values &) {};
    // Aggregates stay within a rank, so on very many ranks the levels stop shrinking.
    else if (n_coarse <= n_direct || n_coarse > n_fine / 2)
      solve_coarse = make_direct_solver(coarse);
    else
    {
      const auto below = std::make_shared<Level>(coarse, std::move(edges), n_direct);
      const auto iteration = std::make_shared<ConjugateGradients>(
          coarse, [below](const Values &rhs, Values &x) { below->cycle(rhs, x); });
      solve_coarse = [iteration](const Values &rhs, Values &x)
      {
        iteration->start(rhs);
        if (iteration->step())
          iteration->step();
        x.swap(iteration->solution);
      };
    }
  }

  void cycle(const Values &rhs, Values &x)
  {
    smoother.forward(rhs, x, residual);
    std::fill(coarse_rhs.begin(), coarse_rhs.end(), 0.0);
    for (const int node : aggregates.members)
      coarse_rhs[aggregates.of_node[node]] += residual[node];
    solve_coarse(coarse_rhs, correction);
    for (const int node : aggregates.members)
      x[node] += correction[aggregates.of_node[node]];
    smoother.backward(rhs, x);
  }

private:
  Aggregates aggregates;
  BlockSmoother smoother;
  Matrix coarse;
  Preconditioner solve_coarse;
  Values residual, coarse_rhs, correction;
};
} // namespace

Preconditioner make_plant_multigrid(const Matrix &matrix, Rows edges)
{
  // One rank solves the coarsest level several times a cycle, so it must stay a small part.
  const int n_direct = std::clamp(matrix.numbering.n_global / 30, 1000, 8000);
  if (matrix.numbering.n_global <= n_direct)
    return make_direct_solver(matrix);
  return [finest = std::make_shared<Level>(matrix, std::move(edges), n_direct)](
             const Values &rhs, Values &x) { finest->cycle(rhs, x); };
}
} // namespace plant_diffusion
