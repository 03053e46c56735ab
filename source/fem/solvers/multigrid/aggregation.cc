#include "fem/solvers/multigrid/aggregation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion::fem
{
namespace
{
constexpr int n_pairings = 3;
static_assert(max_aggregate_size == 1 << n_pairings);

/// The smoother alone solves for a node whose diagonal outweighs the rest of its row this much.
constexpr double dominance = 5;

/// Equal edges differ by rounding; keeping to the first makes the aggregates regular.
constexpr double clearly_better = 1.1;

std::vector<bool> find_dominant(const Rows &matrix)
{
  std::vector<bool> result(matrix.size(), false);
  for (int i = 0; i < matrix.size(); ++i)
    if (matrix.sums[i] > 0)
    {
      double others = 0;
      for (std::size_t k = matrix.starts[i]; k < matrix.starts[i + 1]; ++k)
        others += std::abs(matrix.entries[k]);
      result[i] = matrix.sums[i] >= dominance * others;
    }
  return result;
}

/// Pairs each node that is not `taken` with its best free neighbour, as Notay (2010) does.
Aggregates pair_up(const Rows &edges, const std::vector<double> &totals, std::vector<bool> taken,
                   double weakest)
{
  const int n = edges.size();
  Aggregates pairs;
  pairs.of_node.assign(n, -1);
  pairs.members.reserve(n);
  for (int i = 0; i < n; ++i)
  {
    if (taken[i])
      continue;
    int partner = -1;
    double best = 1 / weakest;
    for (std::size_t k = edges.starts[i]; k < edges.starts[i + 1]; ++k)
      if (const int j = edges.columns[k]; j < n && !taken[j])
        if (const double bond = -edges.entries[k] * (1 / totals[i] + 1 / totals[j]); bond > best)
        {
          partner = j;
          best = clearly_better * bond;
        }
    for (const int member : {i, partner})
      if (member >= 0)
      {
        taken[member] = true;
        pairs.of_node[member] = pairs.size();
        pairs.members.push_back(member);
      }
    pairs.starts.push_back(static_cast<int>(pairs.members.size()));
  }
  return pairs;
}

/// The aggregates of nodes that aggregates of `inner` stand for.
Aggregates compose(const Aggregates &inner, const Aggregates &outer)
{
  Aggregates result;
  result.of_node.assign(inner.of_node.size(), -1);
  result.members.reserve(inner.members.size());
  for (int a = 0; a < outer.size(); ++a)
  {
    for (int k = outer.starts[a]; k < outer.starts[a + 1]; ++k)
      for (int m = inner.starts[outer.members[k]]; m < inner.starts[outer.members[k] + 1]; ++m)
      {
        result.of_node[inner.members[m]] = a;
        result.members.push_back(inner.members[m]);
      }
    result.starts.push_back(static_cast<int>(result.members.size()));
  }
  return result;
}
} // namespace

Aggregates aggregate(const Rows &matrix, const Rows &edges, double weakest)
{
  const std::vector<double> totals = edges.diagonal();
  Aggregates result = pair_up(edges, totals, find_dominant(matrix), weakest);
  for (int pairing = 1; pairing < n_pairings; ++pairing)
  {
    std::vector<double> summed(result.size(), 0.0);
    for (const int node : result.members)
      summed[result.of_node[node]] += totals[node];
    result = compose(result, pair_up(contract(edges, result, result.of_node), summed,
                                     std::vector<bool>(result.size(), false), weakest));
  }
  return result;
}

Rows contract(const Rows &rows, const Aggregates &aggregates, const std::vector<int> &coarse_column)
{
  const int n_known = static_cast<int>(coarse_column.size());
  const int n_columns = std::accumulate(coarse_column.begin(), coarse_column.end(), 0,
                                        [](int n, int column) { return std::max(n, column + 1); });
  Rows result;
  result.sums.assign(aggregates.size(), 0.0);
  // One more than where each column last stood in the result.
  std::vector<std::size_t> slots(n_columns, 0);
  for (int a = 0; a < aggregates.size(); ++a)
  {
    const std::size_t row_start = result.starts.back();
    for (int m = aggregates.starts[a]; m < aggregates.starts[a + 1]; ++m)
    {
      const int i = aggregates.members[m];
      result.sums[a] += rows.sums[i];
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      {
        const int column = rows.columns[k] < n_known ? coarse_column[rows.columns[k]] : -1;
        if (column == a)
          continue;
        if (column < 0)
          result.sums[a] -= rows.entries[k];
        else if (slots[column] > row_start)
          result.entries[slots[column] - 1] += rows.entries[k];
        else
        {
          result.columns.push_back(column);
          result.entries.push_back(rows.entries[k]);
          slots[column] = result.columns.size();
        }
      }
    }
    result.starts.push_back(result.columns.size());
  }
  return result;
}
} // namespace plant_diffusion::fem
