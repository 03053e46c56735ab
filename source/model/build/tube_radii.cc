#include "model/build/tube_radii.h"
#include "spline/frame.h"
#include "spline/taper.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// A smaller share of the radius is not worth an entry in a centerline's table.
constexpr double negligible_share = 0.01;
/// A radius that is changed for the sake of a bend leaves this bend, which has room for the error
/// between the points at which it is measured.
constexpr double safe_bend = 0.75;

/// A knot span is halved while its tangent turns by more than this angle, in radians: a blend of
/// circles that far apart is 6% too narrow.
constexpr double max_span_turn = 0.6;
/// So it is while the tube misses the radius by more than this share, which in a swelling is one of
/// the stalk's radius. Less would follow the noise.
constexpr double radius_tolerance = 0.1;
/// In the same radius: a shorter span is not halved, since the samples are no closer.
constexpr double min_halved_span = 0.7;

/// Opening turns drops samples that are close for their radius, as on the shoulder of a swelling.
/// Puts back those that matter to the radius.
void restore_radii(Centerline &centerline, const std::vector<spline::CenterlineSample> &samples)
{
  std::vector<double> u, s, radius;
  auto sample = samples.begin();
  for (std::size_t i = 0; i < centerline.u.size(); ++i)
  {
    for (; sample != samples.end() && sample->s < centerline.s[i]; ++sample)
      if (i > 0 && sample->s > centerline.s[i - 1])
      {
        const double t =
            (sample->s - centerline.s[i - 1]) / (centerline.s[i] - centerline.s[i - 1]);
        const double at = centerline.u[i - 1] + t * (centerline.u[i] - centerline.u[i - 1]);
        const double between = (1 - t) * centerline.radius[i - 1] + t * centerline.radius[i];
        if (std::abs(between - sample->radius) > negligible_share * sample->radius &&
            u.back() < at && at < centerline.u[i])
        {
          u.push_back(at);
          s.push_back(sample->s);
          radius.push_back(sample->radius);
        }
      }
    u.push_back(centerline.u[i]);
    s.push_back(centerline.s[i]);
    radius.push_back(centerline.radius[i]);
  }
  centerline.u = std::move(u);
  centerline.s = std::move(s);
  centerline.radius = std::move(radius);
}

/// The wall inside a bend is shorter than the centerline by the factor 1 - bend, and so steeper.
std::vector<double> tapers_in_bends(const std::vector<double> &radius,
                                    const std::vector<double> &curvature)
{
  std::vector<double> tapers(radius.size(), 0);
  for (std::size_t i = 1; i < radius.size(); ++i)
  {
    const double bend = 0.5 * (radius[i - 1] * curvature[i - 1] + radius[i] * curvature[i]);
    tapers[i] = spline::max_taper * (1 - std::min(bend, max_bend));
  }
  return tapers;
}

spline::RadiusProfile profile_of(const Centerline &centerline, const spline::EndTangents &ends)
{
  const std::vector<double> &u = centerline.u;
  spline::RadiusProfile profile{
      {0}, centerline.radius, ends.start.has_value(), ends.end.has_value()};
  for (std::size_t i = 1; i < u.size(); ++i)
    profile.step.push_back((u[i] - u[i - 1]) *
                           centerline.curve.at(0.5 * (u[i - 1] + u[i]), 1).norm());
  return profile;
}

/// Keeps the tube from folding, and its wall from being steeper than `max_taper`.
void limit_radii(spline::RadiusProfile &profile, std::vector<double> curvature)
{
  const std::size_t n = curvature.size();
  // A radius has to suit the cones on both sides.
  for (std::size_t i = 1; i < n; ++i)
    curvature[i - 1] = std::max(curvature[i - 1], curvature[i]);
  std::vector<double> ceilings(n);
  for (std::size_t i = 0; i < n; ++i)
  {
    ceilings[i] = curvature[i] > 0 ? safe_bend / curvature[i] : HUGE_VAL;
    const bool is_fixed = (i == 0 && profile.fixed_start) || (i + 1 == n && profile.fixed_end);
    if (!is_fixed && profile.radius[i] * curvature[i] > max_bend)
      profile.radius[i] = ceilings[i];
  }
  spline::spread_to_tapers(profile, tapers_in_bends(profile.radius, curvature), ceilings);
  // Where that raised the radius, it raised the bend too.
  spline::cut_to_tapers(profile, tapers_in_bends(profile.radius, curvature));
}

/// The middles of the knot spans that are too long for the tube, which has a circle of the
/// centerline's radius at each control point. `scales` has the stalk's radius at each sample.
std::vector<double> long_spans(const Centerline &centerline, const std::vector<double> &scales)
{
  const spline::Basis &basis = centerline.curve.basis;
  std::vector<double> radii(basis.size()), middles;
  for (int k = 0; k < basis.size(); ++k)
    radii[k] = centerline.radius_at(basis.greville(k));
  std::size_t i = 0;
  Vector3 before = centerline.curve.tangent(basis.start());
  for (int k = basis.degree; k < basis.size(); ++k)
  {
    const double from = basis.knots[k], to = basis.knots[k + 1];
    const Vector3 tangent = centerline.curve.tangent(to);
    bool is_long = spline::angle_between(before, tangent) > max_span_turn;
    for (; i < centerline.u.size() && centerline.u[i] < to; ++i)
    {
      const spline::BasisValues values = basis.at(centerline.u[i]);
      double radius = 0;
      for (int j = 0; j <= basis.degree; ++j)
        radius += values.values[j] * radii[values.first + j];
      is_long = is_long || std::abs(radius - centerline.radius[i]) > radius_tolerance * scales[i];
    }
    const double middle = 0.5 * (from + to);
    if (is_long && to - from > min_halved_span * interpolate(centerline.u, scales, middle))
      middles.push_back(middle);
    before = tangent;
  }
  return middles;
}
} // namespace

void fit_radii(Centerline &centerline, const std::vector<spline::CenterlineSample> &samples,
               const spline::EndTangents &ends)
{
  restore_radii(centerline, samples);
  spline::RadiusProfile profile = profile_of(centerline, ends);
  limit_radii(profile, centerline.curvatures());
  centerline.radius = profile.radius;
  const std::vector<double> scales = spline::lower_envelope(profile, spline::max_scale_taper);
  for (std::vector<double> middles; !(middles = long_spans(centerline, scales)).empty();)
    for (const double u : middles)
      spline::insert_knot(centerline.curve, u);
}
} // namespace plant_diffusion::model
