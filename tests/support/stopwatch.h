#pragma once

#include <algorithm>
#include <ctime>
#include <limits>

namespace plant_diffusion
{
/// The least processor time of some runs of `work`, which other jobs on the machine hardly change.
template <class Work>
double processor_seconds(const Work &work, int n_runs = 1)
{
  double least = std::numeric_limits<double>::infinity();
  for (int run = 0; run < n_runs; ++run)
  {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}
} // namespace plant_diffusion
