#include "spline/taper.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// Lowers each radius to within the tapers of those before it, or after it.
void cut_forwards(std::vector<double> &radius, const std::vector<double> &step,
                  const std::vector<double> &tapers)
{
  for (std::size_t i = 1; i < radius.size(); ++i)
    radius[i] = std::min(radius[i], radius[i - 1] + tapers[i] * step[i]);
}

void cut_backwards(std::vector<double> &radius, const std::vector<double> &step,
                   const std::vector<double> &tapers)
{
  for (std::size_t i = radius.size() - 1; i > 0; --i)
    radius[i - 1] = std::min(radius[i - 1], radius[i] + tapers[i] * step[i]);
}

std::vector<double> cut_both_ways(std::vector<double> radius, const std::vector<double> &step,
                                  const std::vector<double> &tapers)
{
  cut_forwards(radius, step, tapers);
  cut_backwards(radius, step, tapers);
  return radius;
}

/// The least radii within the tapers that lie nowhere below the profile, but that leave it as it is
/// at a fixed end and in a constriction, where it is too steep on both sides.
std::vector<double> upper_envelope(const RadiusProfile &profile, const std::vector<double> &tapers,
                                   const std::vector<double> &ceilings)
{
  const std::vector<double> &given = profile.radius;
  const std::size_t n = given.size();
  std::vector<double> from_start = given, from_end = given, result = given;
  const auto raised = [&](std::size_t i, double radius)
  { return std::max(given[i], std::min(radius, ceilings[i])); };
  for (std::size_t i = 1; i < n; ++i)
    from_start[i] = raised(i, from_start[i - 1] - tapers[i] * profile.step[i]);
  for (std::size_t i = n - 1; i > 0; --i)
    from_end[i - 1] = raised(i - 1, from_end[i] - tapers[i] * profile.step[i]);
  for (std::size_t i = profile.fixed_start ? 1 : 0; i < (profile.fixed_end ? n - 1 : n); ++i)
    if (from_start[i] == given[i] || from_end[i] == given[i])
      result[i] = std::max(from_start[i], from_end[i]);
  return cut_both_ways(std::move(result), profile.step, tapers);
}

/// Calls `visit(first, end)` for each run of indices at which `upper` is above `lower`.
template <typename Visit>
void for_each_gap(const std::vector<double> &lower, const std::vector<double> &upper,
                  const Visit &visit)
{
  for (std::size_t first = 0, end = 0; first < lower.size(); first = end + 1)
  {
    end = first;
    while (end < lower.size() && upper[end] > lower[end])
      ++end;
    if (end > first)
      visit(first, end);
  }
}

/// The length that a radius stands for: half of each cone beside it.
double length_at(const RadiusProfile &profile, std::size_t i)
{
  return 0.5 * (profile.step[i] + (i + 1 < profile.step.size() ? profile.step[i + 1] : 0));
}

/// Gives `result`, which is within the tapers, the profile's radii at the fixed ends.
void restore_fixed_ends(const RadiusProfile &profile, const std::vector<double> &tapers,
                        std::vector<double> &result)
{
  const std::size_t n = result.size();
  if (profile.fixed_start)
  {
    result.front() = profile.radius.front();
    for (std::size_t i = 1; i < n; ++i)
      result[i] = std::max(result[i], result[i - 1] - tapers[i] * profile.step[i]);
  }
  if (profile.fixed_end)
  {
    result.back() = profile.radius.back();
    for (std::size_t i = n - 1; i > (profile.fixed_start ? 1 : 0); --i)
      result[i - 1] = std::max(result[i - 1], result[i] - tapers[i] * profile.step[i]);
  }
}
} // namespace

std::vector<double> lower_envelope(const RadiusProfile &profile, double taper)
{
  return cut_both_ways(profile.radius, profile.step, std::vector(profile.step.size(), taper));
}

void cut_spikes(RadiusProfile &profile, double taper)
{
  std::vector<double> &radius = profile.radius;
  const std::vector<double> lower = lower_envelope(profile, taper);
  for_each_gap(lower, radius,
               [&](std::size_t first, std::size_t end)
               {
                 double length = 0, height = 0;
                 for (std::size_t i = first; i < end; ++i)
                 {
                   length += length_at(profile, i);
                   height = std::max(height, radius[i] - lower[i]);
                 }
                 const bool at_start = first == 0, at_end = end == radius.size();
                 if ((at_start && profile.fixed_start) || (at_end && profile.fixed_end))
                   return;
                 // A buttress at an end is half of a lump.
                 if (end == first + 1 || height > (at_start || at_end ? 2 : 1) * length)
                   for (std::size_t i = first; i < end; ++i)
                     radius[i] = lower[i];
               });
}

void cut_to_tapers(RadiusProfile &profile, const std::vector<double> &tapers)
{
  std::vector<double> result = cut_both_ways(profile.radius, profile.step, tapers);
  restore_fixed_ends(profile, tapers, result);
  profile.radius = std::move(result);
}

void spread_to_tapers(RadiusProfile &profile, const std::vector<double> &tapers,
                      const std::vector<double> &ceilings)
{
  const std::vector<double> &given = profile.radius;
  std::vector<double> result = cut_both_ways(given, profile.step, tapers);
  if (result == given)
    return;
  // Any mix of the two envelopes is within the tapers, and its volume is quadratic in the share.
  const std::vector<double> upper = upper_envelope(profile, tapers, ceilings);
  for_each_gap(result, upper,
               [&](std::size_t first, std::size_t end)
               {
                 double square = 0, linear = 0, missing = 0;
                 for (std::size_t i = first; i < end; ++i)
                 {
                   const double length = length_at(profile, i), gap = upper[i] - result[i];
                   square += length * gap * gap;
                   linear += length * gap * result[i];
                   missing += length * (given[i] - result[i]) * (given[i] + result[i]);
                 }
                 const double share = std::min(
                     1.0, missing / (linear + std::sqrt(linear * linear + square * missing)));
                 for (std::size_t i = first; i < end; ++i)
                   result[i] += share * (upper[i] - result[i]);
               });
  restore_fixed_ends(profile, tapers, result);
  profile.radius = std::move(result);
}

void smooth(RadiusProfile &profile)
{
  std::vector<double> &radius = profile.radius;
  double before = radius.front();
  for (std::size_t i = 1; i + 1 < radius.size(); ++i)
  {
    const double t = profile.step[i] / (profile.step[i] + profile.step[i + 1]), here = radius[i];
    radius[i] = 0.5 * (here + (1 - t) * before + t * radius[i + 1]);
    before = here;
  }
}
} // namespace plant_diffusion::spline
