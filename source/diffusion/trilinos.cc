#include "diffusion/trilinos.h"

#include <Amesos_Klu.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <ml_MultiLevelPreconditioner.h>

#include <algorithm>
#include <stdexcept>
#include <string>

namespace plant_diffusion
{
namespace
{
void check(int status, const char *what)
{
  if (status < 0)
    throw std::runtime_error(std::string("Trilinos failed to ") + what + ", with status " +
                             std::to_string(status));
}

Epetra_Map owned_map(const Numbering &numbering)
{
  return {numbering.n_global, numbering.n_owned, 0, Epetra_MpiComm(numbering.communicator)};
}

/// Epetra has no view of constant values.
Epetra_Vector view(const Epetra_BlockMap &map, const double *values)
{
  static double nothing = 0;
  return {View, map, map.NumMyElements() > 0 ? const_cast<double *>(values) : &nothing};
}

std::unique_ptr<Epetra_CrsMatrix> to_epetra(const Matrix &matrix)
{
  const Rows &rows = matrix.rows;
  const Values diagonal = rows.diagonal();
  std::vector<int> lengths(rows.size() + 1, 0), columns;
  for (int i = 0; i < rows.size(); ++i)
    lengths[i] = static_cast<int>(rows.starts[i + 1] - rows.starts[i]) + 1;
  auto result =
      std::make_unique<Epetra_CrsMatrix>(Copy, owned_map(matrix.numbering), lengths.data(), true);
  std::vector<double> entries;
  for (int i = 0; i < rows.size(); ++i)
  {
    const int row = matrix.numbering.global(i);
    columns = {row};
    entries = {diagonal[i]};
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      if (rows.entries[k] != 0)
      {
        columns.push_back(matrix.numbering.global(rows.columns[k]));
        entries.push_back(rows.entries[k]);
      }
    check(result->InsertGlobalValues(row, static_cast<int>(columns.size()), entries.data(),
                                     columns.data()),
          "fill a matrix");
  }
  check(result->FillComplete(), "complete a matrix");
  return result;
}

class DirectSolver
{
public:
  explicit DirectSolver(const Matrix &source)
      : matrix(to_epetra(source)), x(matrix->RowMap()), b(matrix->RowMap()),
        problem(matrix.get(), &x, &b), solver(problem)
  {
    // A matrix that is singular to rounding leaves the result 0, and the solve unconverged.
    int failed = solver.SymbolicFactorization() != 0 || solver.NumericFactorization() != 0;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MAX, source.numbering.communicator);
    is_factored = failed == 0;
  }

  void solve(const Values &rhs, Values &result)
  {
    std::copy_n(rhs.begin(), b.MyLength(), b.Values());
    if (is_factored)
      check(solver.Solve(), "solve the coarsest level");
    std::copy_n(x.Values(), x.MyLength(), result.begin());
  }

private:
  std::unique_ptr<Epetra_CrsMatrix> matrix;
  Epetra_Vector x, b;
  Epetra_LinearProblem problem;
  Amesos_Klu solver;
  bool is_factored = false;
};

Teuchos::ParameterList multigrid_settings()
{
  Teuchos::ParameterList settings;
  ML_Epetra::SetDefaults("SA", settings);
  settings.set("ML output", 0);
  settings.set("aggregation: type", "Uncoupled");
  settings.set("aggregation: threshold", 1e-4);
  settings.set("smoother: type", "Chebyshev");
  settings.set("smoother: sweeps", 2);
  settings.set("smoother: Chebyshev alpha", 10.0);
  settings.set("coarse: max size", 2000);
  return settings;
}

struct AlgebraicMultigrid
{
  explicit AlgebraicMultigrid(const Matrix &source)
      : matrix(to_epetra(source)), cycle(*matrix, multigrid_settings())
  {
  }

  std::unique_ptr<Epetra_CrsMatrix> matrix;
  ML_Epetra::MultiLevelPreconditioner cycle;
};
} // namespace

struct Halo::Data
{
  explicit Data(const Numbering &numbering)
      : owned(owned_map(numbering)), ghosts(-1, static_cast<int>(numbering.ghosts.size()),
                                            numbering.ghosts.data(), 0, owned.Comm()),
        plan(ghosts, owned)
  {
  }

  Epetra_Map owned, ghosts;
  Epetra_Import plan;
};

Halo::Halo(const Numbering &numbering) : data(std::make_shared<const Data>(numbering)) {}

void Halo::update(Values &values) const
{
  if (data->ghosts.NumGlobalElements() > 0)
    check(view(data->ghosts, values.data() + data->owned.NumMyElements())
              .Import(view(data->owned, values.data()), data->plan, Insert),
          "update ghosts");
}

void Halo::accumulate(Values &values) const
{
  if (data->ghosts.NumGlobalElements() > 0)
    check(view(data->owned, values.data())
              .Export(view(data->ghosts, values.data() + data->owned.NumMyElements()), data->plan,
                      Add),
          "add ghosts");
}

Preconditioner make_direct_solver(const Matrix &matrix)
{
  return [solver = std::make_shared<DirectSolver>(matrix)](const Values &rhs, Values &result)
  { solver->solve(rhs, result); };
}

Preconditioner make_algebraic_multigrid(const Matrix &matrix)
{
  return [ml = std::make_shared<AlgebraicMultigrid>(matrix)](const Values &rhs, Values &result)
  {
    Epetra_Vector target = view(ml->matrix->RowMap(), result.data());
    check(ml->cycle.ApplyInverse(view(ml->matrix->RowMap(), rhs.data()), target), "apply ML");
  };
}
} // namespace plant_diffusion
