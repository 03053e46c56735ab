#include "spline/samples.h"
#include "spline/taper.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// A step shrinks with the radius ahead, but only to this share, or a sharp tip would stall it.
constexpr double min_step_share = 0.3;
/// In radii. It bounds the samples that a tiny `Centerline/Sample spacing` would ask for.
constexpr double finest_subdivision = 0.05;

/// The radius by which the steps between two arc lengths are measured.
class StepRadius
{
public:
  StepRadius(const Polyline &polyline, double from, double to) : polyline(polyline)
  {
    RadiusProfile profile;
    for (const PolylinePoint &point : polyline.cut(from, to).points)
    {
      profile.step.push_back(s.empty() ? 0 : from + point.s - s.back());
      profile.radius.push_back(point.radius);
      s.push_back(from + point.s);
    }
    envelope = lower_envelope(profile, max_scale_taper);
  }

  double at(double x) const
  {
    const std::size_t i = std::lower_bound(s.begin() + 1, s.end() - 1, x) - s.begin();
    return std::min({polyline.at(x).radius, envelope[i - 1] + max_scale_taper * (x - s[i - 1]),
                     envelope[i] + max_scale_taper * std::abs(s[i] - x)});
  }

private:
  const Polyline &polyline;
  std::vector<double> s, envelope;
};
} // namespace

double distance(const CenterlineSample &a, const CenterlineSample &b)
{
  return (a.position - b.position).norm();
}

double volume_of(const std::vector<CenterlineSample> &samples)
{
  double volume = 0;
  for (std::size_t i = 1; i < samples.size(); ++i)
    volume += distance(samples[i - 1], samples[i]) * samples[i - 1].radius * samples[i].radius;
  return volume;
}

CenterlineSample mix(const CenterlineSample &a, const CenterlineSample &b, double t)
{
  return {a.position + t * (b.position - a.position), a.radius + t * (b.radius - a.radius),
          a.s + t * (b.s - a.s), std::min(a.bend, b.bend)};
}

std::vector<CenterlineSample> resample(const Polyline &polyline, double from, double to,
                                       double bend)
{
  // March once to learn how the steps vary, then scale them to end at `to`.
  const StepRadius radius(polyline, from, to);
  std::vector<double> marks{from};
  while (marks.back() < to)
  {
    const double s = marks.back(), step = sample_spacing * radius.at(s);
    const double ahead = sample_spacing * radius.at(s + step);
    marks.push_back(s + std::min(std::clamp(ahead, min_step_share * step, step),
                                 (to - from) / min_sample_steps));
  }
  const int n = static_cast<int>(marks.size()) - 1;
  const double reach = n - (marks[n] - to) / (marks[n] - marks[n - 1]);
  std::vector<CenterlineSample> samples;
  samples.reserve(n + 3); // With room for the two guards of the fairing.
  for (int i = 0; i <= n; ++i)
  {
    const double x = reach * i / n;
    const int k = std::min(static_cast<int>(x), n - 1);
    const PolylinePoint point =
        polyline.at(i == n ? to : marks[k] + (x - k) * (marks[k + 1] - marks[k]));
    samples.push_back({point.position, point.radius, point.s, bend});
  }
  return samples;
}

std::vector<CenterlineSample> subdivide(const std::vector<CenterlineSample> &samples, double step)
{
  std::vector<CenterlineSample> result{samples.front()};
  for (std::size_t i = 1; i < samples.size(); ++i)
  {
    const CenterlineSample &a = samples[i - 1], &b = samples[i];
    const double longest = std::max(step, finest_subdivision * a.radius);
    const int n = static_cast<int>(std::ceil(distance(a, b) / longest));
    for (int k = 1; k < n; ++k)
      result.push_back(mix(a, b, static_cast<double>(k) / n));
    result.push_back(b);
  }
  return result;
}
} // namespace plant_diffusion::spline
