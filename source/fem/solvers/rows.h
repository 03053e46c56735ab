#pragma once

#include <cstddef>
#include <functional>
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
    const double own = x[i];
    return std::transform_reduce(entries.data() + starts[i], entries.data() + starts[i + 1],
                                 columns.data() + starts[i], sums[i] * own, std::plus<>(),
                                 [x, own](double entry, int j) { return entry * (x[j] - own); });
  }
};
} // namespace plant_diffusion::fem
