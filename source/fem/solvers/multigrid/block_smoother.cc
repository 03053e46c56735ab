#include "fem/solvers/multigrid/block_smoother.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace plant_diffusion::fem
{
namespace
{
using BlockValues = std::array<double, max_aggregate_size>;

/// Gauss-Jordan elimination in place; a positive definite matrix needs no pivoting.
void invert(double *block, int n)
{
  for (int pivot = 0; pivot < n; ++pivot)
  {
    double *pivot_row = block + pivot * n;
    const double scale = 1 / std::exchange(pivot_row[pivot], 1.0);
    for (int j = 0; j < n; ++j)
      pivot_row[j] *= scale;
    for (int i = 0; i < n; ++i)
      if (i != pivot)
      {
        const double factor = std::exchange(block[i * n + pivot], 0.0);
        for (int j = 0; j < n; ++j)
          block[i * n + j] -= factor * pivot_row[j];
      }
  }
}

double dot(const double *row, const BlockValues &values, int n)
{
  double sum = 0;
  for (int j = 0; j < n; ++j)
    sum += row[j] * values[j];
  return sum;
}

/// In rows: far enough ahead for the memory to answer in time.
constexpr int prefetch_distance = 2 * max_aggregate_size;

/// The processor does not foresee the rows of a sweep, least of all of a backward one.
[[gnu::always_inline]] inline void prefetch_row(const Rows &rows, const std::vector<int> &order,
                                                int position)
{
  if (position < 0 || position >= rows.size())
    return;
  // A whole row of degree 1, in cache lines of 64 bytes.
  constexpr std::size_t n_entries = 32, n_per_line = 8;
  const std::size_t start = rows.starts[order[position]];
  for (std::size_t k = start; k < start + n_entries && k < rows.entries.size(); k += n_per_line)
  {
    __builtin_prefetch(&rows.entries[k]);
    __builtin_prefetch(&rows.columns[k]);
  }
}
} // namespace

BlockSmoother::BlockSmoother(const ConservativeMatrix &matrix, const Aggregates &aggregates)
    : matrix(matrix), diagonal(matrix.rows().diagonal()), starts(aggregates.starts),
      members(aggregates.members)
{
  const Rows &rows = matrix.rows();
  for (int i = 0; i < rows.size(); ++i)
    if (aggregates.of_node[i] < 0)
    {
      members.push_back(i);
      starts.push_back(static_cast<int>(members.size()));
    }

  inverses.reserve(members.size() * max_aggregate_size);
  std::vector<int> place_in_block(rows.size(), -1);
  for (std::size_t b = 0; b + 1 < starts.size(); ++b)
  {
    const int *nodes = &members[starts[b]], n = starts[b + 1] - starts[b];
    inverses.resize(inverses.size() + n * n, 0.0);
    double *block = &inverses[inverses.size() - n * n];
    for (int m = 0; m < n; ++m)
      place_in_block[nodes[m]] = m;
    for (int m = 0; m < n; ++m)
    {
      block[m * n + m] = diagonal[nodes[m]];
      for (std::size_t k = rows.starts[nodes[m]]; k < rows.starts[nodes[m] + 1]; ++k)
        // Ranks sweep at the same time; this much damping makes that converge (Baker et al. 2011).
        if (const int j = rows.columns[k]; j >= rows.size())
          block[m * n + m] += std::abs(rows.entries[k]) / 2;
        else if (place_in_block[j] >= 0)
          block[m * n + place_in_block[j]] += rows.entries[k];
    }
    for (int m = 0; m < n; ++m)
      place_in_block[nodes[m]] = -1;
    invert(block, n);
  }
}

void BlockSmoother::forward(Vector &solution, Vector &left_over, const Vector &rhs) const
{
  const Rows &rows = matrix.rows();
  left_over.copy_locally_owned_data_from(rhs);
  double *const x = solution.begin(), *const residual = left_over.begin();
  const double *inverse = inverses.data();
  BlockValues defect{};
  for (std::size_t b = 0; b + 1 < starts.size(); ++b)
  {
    const int *nodes = &members[starts[b]], n = starts[b + 1] - starts[b];
    for (int m = 0; m < n; ++m)
      defect[m] = residual[nodes[m]];
    // A row is also a column, so one pass over the matrix both sweeps and keeps the residual.
    for (int m = 0; m < n; ++m, inverse += n)
    {
      prefetch_row(rows, members, starts[b] + m + prefetch_distance);
      const int i = nodes[m];
      const double value = x[i] = dot(inverse, defect, n);
      residual[i] -= diagonal[i] * value;
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
        residual[rows.columns[k]] -= rows.entries[k] * value;
    }
  }
  left_over.compress(dealii::VectorOperation::add);
}

void BlockSmoother::backward(Vector &solution, const Vector &rhs) const
{
  const Rows &rows = matrix.rows();
  solution.update_ghost_values();
  double *const x = solution.begin();
  const double *inverse = inverses.data() + inverses.size();
  BlockValues defect{};
  for (std::size_t b = starts.size() - 1; b-- > 0;)
  {
    const int *nodes = &members[starts[b]], n = starts[b + 1] - starts[b];
    for (int m = 0; m < n; ++m)
    {
      prefetch_row(rows, members, starts[b] + m - prefetch_distance);
      // The blocks come backwards and their rows forwards, which the processor does not foresee.
      const std::ptrdiff_t ahead = (prefetch_distance + m) * max_aggregate_size;
      __builtin_prefetch(inverse - std::min(ahead, inverse - inverses.data()));
      defect[m] = rhs.local_element(nodes[m]) - rows.times(nodes[m], x);
    }
    inverse -= n * n;
    for (int m = 0; m < n; ++m)
      x[nodes[m]] += dot(inverse + m * n, defect, n);
  }
  solution.zero_out_ghost_values();
}
} // namespace plant_diffusion::fem
