#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace plant_diffusion::cloud
{
inline constexpr double lower_quartile_share = 0.25, median_share = 0.5,
                        upper_quartile_share = 0.75;

/// The value below which this share of the values lies; 0 if there are none.
inline double quantile(std::vector<double> values, double share)
{
  if (values.empty())
    return 0;
  const auto nth = values.begin() + std::lround(share * (values.size() - 1));
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

inline double median(std::vector<double> values)
{
  return quantile(std::move(values), median_share);
}
} // namespace plant_diffusion::cloud
