#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace plant_diffusion::fem
{
/// A rank's rows of a symmetric matrix, as the entries off the diagonal and the sum of each whole
/// row. Columns from `size()` on belong to other ranks.
struct Rows
{
  std::vector<std::size_t> starts = {0};
  std::vector<int> columns;
  std::vector<double> entries, sums;

  int size() const { return static_cast<int>(sums.size()); }

  std::vector<double> diagonal() const
  {
    std::vector<double> result = sums;
    for (int i = 0; i < size(); ++i)
      result[i] -= std::accumulate(entries.data() + starts[i], entries.data() + starts[i + 1], 0.0);
    return result;
  }

  /// Row `i` times a vector.
  double times(int i, const double *x) const
  {
    double sum = sums[i] * x[i];
    for (std::size_t k = starts[i]; k < starts[i + 1]; ++k)
      sum += entries[k] * (x[columns[k]] - x[i]);
    return sum;
  }
};
} // namespace plant_diffusion::fem
