#include "fem/solvers/conservative_matrix.h"

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_index_access.h>
#include <deal.II/lac/vector.h>

#include <algorithm>
#include <cmath>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

/// The value at an unknown of the field that is 1 at all unconstrained ones, and 0 where a value is
/// prescribed.
double free_share(const AffineConstraints<double> &constraints, types::global_dof_index index)
{
  const auto *masters = constraints.get_constraint_entries(index);
  if (!masters)
    return 1;
  double sum = 0;
  for (const auto &[master, weight] : *masters)
    sum += weight;
  // The weights of a hanging node add up to 1 only to rounding.
  constexpr double rounding = 1e-12;
  return std::abs(sum - 1) < rounding ? 1 : sum;
}
} // namespace

ConservativeMatrix::ConservativeMatrix(const TrilinosWrappers::SparseMatrix &assembled,
                                       const Vector &row_sums)
{
  // deal.II's iterators would look up each row and column again.
  const Epetra_CrsMatrix &source = assembled.trilinos_matrix();
  std::vector<types::global_dof_index> globals(source.NumMyCols());
  for (int j = 0; j < source.NumMyCols(); ++j)
    globals[j] = TrilinosWrappers::global_column_index(source, j);
  layout =
      make_partitioner(row_sums.locally_owned_elements(), globals, row_sums.get_mpi_communicator());
  std::vector<int> locals(globals.size());
  for (std::size_t j = 0; j < globals.size(); ++j)
    locals[j] = static_cast<int>(layout->global_to_local(globals[j]));

  own_rows.columns.reserve(source.NumMyNonzeros());
  own_rows.entries.reserve(source.NumMyNonzeros());
  own_rows.sums.assign(row_sums.begin(), row_sums.end());
  for (int i = 0; i < own_rows.size(); ++i)
  {
    int length = 0, *columns = nullptr;
    double *entries = nullptr;
    source.ExtractMyRowView(i, length, entries, columns);
    // The row of a constrained unknown has nothing but its diagonal.
    if (length == 1)
      own_rows.sums[i] = entries[0];
    for (int k = 0; k < length; ++k)
      if (locals[columns[k]] != i)
      {
        own_rows.columns.push_back(locals[columns[k]]);
        own_rows.entries.push_back(entries[k]);
      }
    own_rows.starts.push_back(own_rows.columns.size());
  }
}

ConservativeMatrix::ConservativeMatrix(std::shared_ptr<const Partitioner> partitioner, Rows rows)
    : layout(std::move(partitioner)), own_rows(std::move(rows))
{
}

void ConservativeMatrix::vmult(Vector &result, const Vector &x) const
{
  x.update_ghost_values();
  for (int i = 0; i < own_rows.size(); ++i)
    result.local_element(i) = own_rows.times(i, x.begin());
  x.zero_out_ghost_values();
}

void ConservativeMatrix::copy_to(TrilinosWrappers::SparseMatrix &matrix) const
{
  const IndexSet &owned = layout->locally_owned_range();
  // The diagonal comes first.
  const auto columns_of = [this](int i)
  {
    std::vector<types::global_dof_index> columns{layout->local_to_global(i)};
    for (std::size_t k = own_rows.starts[i]; k < own_rows.starts[i + 1]; ++k)
      columns.push_back(layout->local_to_global(own_rows.columns[k]));
    return columns;
  };
  DynamicSparsityPattern pattern(owned);
  for (int i = 0; i < own_rows.size(); ++i)
  {
    const std::vector<types::global_dof_index> columns = columns_of(i);
    pattern.add_entries(columns.front(), columns.begin(), columns.end());
  }
  matrix.reinit(owned, owned, pattern, communicator());

  const std::vector<double> diagonal = own_rows.diagonal();
  for (int i = 0; i < own_rows.size(); ++i)
  {
    std::vector<double> entries{diagonal[i]};
    entries.insert(entries.end(), own_rows.entries.data() + own_rows.starts[i],
                   own_rows.entries.data() + own_rows.starts[i + 1]);
    matrix.set(layout->local_to_global(i), columns_of(i), entries);
  }
  matrix.compress(VectorOperation::insert);
}

std::shared_ptr<const Utilities::MPI::Partitioner>
make_partitioner(const IndexSet &owned, std::vector<types::global_dof_index> needed,
                 MPI_Comm communicator)
{
  needed.erase(std::remove_if(needed.begin(), needed.end(),
                              [&owned](auto index) { return owned.is_element(index); }),
               needed.end());
  std::sort(needed.begin(), needed.end());
  IndexSet ghosts(owned.size());
  ghosts.add_indices(needed.begin(), std::unique(needed.begin(), needed.end()));
  return std::make_shared<const Utilities::MPI::Partitioner>(owned, ghosts, communicator);
}

void add_row_sums(const AffineConstraints<double> &constraints,
                  const FullMatrix<double> &cell_matrix, const dealii::Vector<double> &cell_sums,
                  const std::vector<types::global_dof_index> &indices, Vector &row_sums)
{
  const auto is_free = [&](auto index) { return free_share(constraints, index) == 1; };
  if (std::all_of(indices.begin(), indices.end(), is_free))
  {
    if (!cell_sums.all_zero())
      constraints.distribute_local_to_global(cell_sums, indices, row_sums);
    return;
  }
  // The columns of prescribed values leave the matrix.
  dealii::Vector<double> sums = cell_sums;
  for (unsigned int j = 0; j < indices.size(); ++j)
    if (const double lost = 1 - free_share(constraints, indices[j]); lost != 0)
      for (unsigned int i = 0; i < indices.size(); ++i)
        sums[i] -= lost * cell_matrix(i, j);
  constraints.distribute_local_to_global(sums, indices, row_sums);
}
} // namespace plant_diffusion::fem
