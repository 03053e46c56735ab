#include "model/build/centerline.h"
#include "model/build/tube_radii.h"
#include "spline/fit.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// Where a fit bends by more than `max_bend`, the samples within `n_tightened_neighbours` get
/// `tightening` times their limit and are fitted again, at most `max_refits` times. After that
/// the tube is thinned, which gives it a neck.
constexpr double tightening = 0.8;
constexpr int n_tightened_neighbours = 2, max_refits = 6;
/// A tube that gains more than this factor in volume when its turns are opened runs in loops around
/// a knot. A thinner one is nearer to the skeleton.
constexpr double max_volume_gain = 1.3;

// Lengths are in radii.

/// A knot span on a straight interval; at an end, where a tangent may be prescribed; and at least,
/// which is a little more than the distance between samples.
constexpr double longest_span = 8, end_span = 1.5, shortest_span = 0.7;
/// A span's squared length times its curvature. Its chord strays by an eighth of this.
constexpr double span_deflection = 0.3;
/// Added to the curvature, so that a straight interval does not divide by 0.
constexpr double least_curvature = 1e-9;
/// The change of a span's length per length along the curve, so that neighbouring spans are alike.
constexpr double span_grading = 0.5;
/// Wiggles below this length are smoothed away. More would also cut the corners of true bends.
constexpr double smoothing_length = 0.35;

/// Half steps, since full ones overshoot on the outside of a bend. On a straight curve eight of
/// them leave 0.4% of the first error.
constexpr double projection_damping = 0.5;
constexpr int n_projection_steps = 8;
/// A cut keeps at least this length, so that its knots differ.
constexpr double shortest_cut = 0.1;

/// The number of knot spans that the curve needs up to each sample: a span is a few radii long on
/// a straight interval, and shorter towards the ends, in bends and where the taper changes.
std::vector<double> count_spans(const std::vector<spline::CenterlineSample> &p,
                                const std::vector<double> &u)
{
  const int n = static_cast<int>(p.size());
  std::vector<double> span(n), count(n, 0);
  for (int i = 0; i < n; ++i)
  {
    span[i] = (i == 0 || i == n - 1 ? end_span : longest_span) * p[i].radius;
    if (i == 0 || i == n - 1)
      continue;
    const double back = u[i] - u[i - 1], on = u[i + 1] - u[i];
    const Vector3 turn =
        (p[i + 1].position - p[i].position) / on - (p[i].position - p[i - 1].position) / back;
    const double kink =
        (p[i + 1].radius - p[i].radius) / on - (p[i].radius - p[i - 1].radius) / back;
    const double curvature = 2 * (turn.norm() + std::abs(kink)) / (back + on);
    span[i] = std::min(span[i], std::sqrt(span_deflection * p[i].radius /
                                          (curvature + least_curvature / p[i].radius)));
    span[i] = std::max(span[i], shortest_span * p[i].radius);
  }
  for (int i = 1; i < n; ++i)
    span[i] = std::min(span[i], span[i - 1] + span_grading * (u[i] - u[i - 1]));
  for (int i = n - 2; i >= 0; --i)
    span[i] = std::min(span[i], span[i + 1] + span_grading * (u[i + 1] - u[i]));
  for (int i = 1; i < n; ++i)
    count[i] = count[i - 1] + 2 * (u[i] - u[i - 1]) / (span[i - 1] + span[i]);
  return count;
}

spline::Basis spread_knots(const std::vector<double> &count, const std::vector<double> &u,
                           int n_spans, int degree)
{
  n_spans = std::max({n_spans, 1, spline::min_control_points - degree});
  std::vector<double> breaks{u.front()};
  for (int k = 1; k < n_spans; ++k)
    breaks.push_back(interpolate(count, u, count.back() * k / n_spans));
  breaks.push_back(u.back());
  return spline::clamped_basis(degree, breaks);
}

Centerline fit_samples(const std::vector<spline::CenterlineSample> &samples,
                       const spline::EndTangents &ends, const CenterlineOptions &options,
                       int n_control_points)
{
  const auto chord_lengths = [](const std::vector<spline::CenterlineSample> &p)
  {
    std::vector<double> u(p.size(), 0);
    for (std::size_t i = 1; i < p.size(); ++i)
      u[i] = u[i - 1] + std::max((p[i].position - p[i - 1].position).norm(),
                                 spline::min_sample_distance * p[i].radius);
    return u;
  };
  Centerline centerline{{}, chord_lengths(samples), {}, {}};
  for (const spline::CenterlineSample &sample : samples)
  {
    centerline.s.push_back(sample.s);
    centerline.radius.push_back(sample.radius);
  }
  const double spacing = options.sample_spacing > 0 ? options.sample_spacing : HUGE_VAL;
  // A control point that no target holds would let the curve loop between two of them.
  const int n_steps = std::max(spline::min_sample_steps, n_control_points);
  const std::vector<spline::CenterlineSample> targets =
      spline::subdivide(samples, std::min(spacing, centerline.u.back() / n_steps));
  spline::FitProblem problem{{}, chord_lengths(targets), {}, ends.start, ends.end};
  for (const spline::CenterlineSample &target : targets)
  {
    problem.points.push_back(target.position);
    problem.smoothing.push_back(smoothing_length * target.radius);
  }
  const std::vector<double> count = count_spans(samples, centerline.u);
  const int n_spans = n_control_points > 0 ? n_control_points - options.degree
                                           : static_cast<int>(std::ceil(count.back()));
  const auto fit =
      options.fit == FitMethod::adam ? spline::fit_by_adam : spline::fit_by_least_squares;
  centerline.curve = fit(problem, spread_knots(count, centerline.u, n_spans, options.degree));
  return centerline;
}

/// Fairs the radii and then the positions. Returns the samples as they were in between, since
/// opening the turns drops some.
std::vector<spline::CenterlineSample> fair(std::vector<spline::CenterlineSample> &samples,
                                           const spline::EndTangents &ends)
{
  std::vector<spline::CenterlineSample> given = samples;
  spline::fair_radii(samples, ends);
  std::vector<spline::CenterlineSample> between = samples;
  spline::fair_positions(samples, ends);
  if (spline::volume_of(samples) <= max_volume_gain * spline::volume_of(between))
    return between;
  spline::cut_swellings(given, ends);
  spline::fair_radii(given, ends);
  samples = given;
  spline::fair_positions(samples, ends);
  return given;
}

/// Lowers the limits of the samples around those at which a fit bends too much.
void tighten(std::vector<spline::CenterlineSample> &samples, const std::vector<double> &bends)
{
  const int n = static_cast<int>(samples.size());
  for (int i = 0; i < n; ++i)
    if (*std::max_element(&bends[std::max(i - n_tightened_neighbours, 0)],
                          &bends[std::min(i + n_tightened_neighbours, n - 1)] + 1) > max_bend)
      samples[i].bend *= tightening;
}

/// Radius x curvature at the parameters `u`, which have these curvatures.
std::vector<double> bends_of(const Centerline &centerline, const std::vector<double> &u,
                             std::vector<double> curvatures)
{
  for (std::size_t i = 0; i < u.size(); ++i)
    curvatures[i] *= centerline.radius_at(u[i]);
  return curvatures;
}
} // namespace

double interpolate(const std::vector<double> &x, const std::vector<double> &y, double at)
{
  if (at <= x.front() || at >= x.back())
    return at <= x.front() ? y.front() : y.back();
  const std::size_t i = std::upper_bound(x.begin(), x.end(), at) - x.begin();
  return y[i - 1] + (at - x[i - 1]) / (x[i] - x[i - 1]) * (y[i] - y[i - 1]);
}

double Centerline::s_at(double parameter) const
{
  return interpolate(u, s, parameter);
}
double Centerline::u_at(double arc_length) const
{
  return interpolate(s, u, arc_length);
}
double Centerline::radius_at(double parameter) const
{
  return interpolate(u, radius, parameter);
}

std::vector<double> Centerline::curvatures() const
{
  std::vector<double> result{curve.curvature(u.front())};
  const std::vector<double> &knots = curve.basis.knots;
  auto knot = knots.begin() + curve.basis.degree + 1;
  for (std::size_t i = 1; i < u.size(); ++i)
  {
    double between = curve.curvature(0.5 * (u[i - 1] + u[i]));
    // With `Length bins` the knots may be closer than the samples.
    const auto next = std::lower_bound(knot, knots.end(), u[i]);
    if (next - knot > 1)
      for (; knot != next; ++knot)
        between = std::max(between, curve.curvature(*knot));
    knot = next;
    result.push_back(std::max(curve.curvature(u[i]), between));
  }
  return result;
}

double Centerline::project(const Vector3 &x, double guess, double reach) const
{
  const double low = std::max(curve.basis.start(), guess - reach);
  const double high = std::min(curve.basis.end(), guess + reach);
  double at = std::min(std::max(guess, low), high);
  for (int step = 0; step < n_projection_steps; ++step)
    at = std::min(
        std::max(at + projection_damping * (x - curve.at(at)).dot(curve.tangent(at)), low), high);
  return at;
}

Centerline Centerline::cut(double from, double to) const
{
  const double shortest = shortest_cut * radius_at(u_at(from));
  const double start = std::max(u.front(), std::min(u_at(from), u.back() - shortest));
  const double end = std::min(u.back(), std::max(u_at(to), start + shortest));
  Centerline result{
      spline::subcurve(curve, start, end), {start}, {s_at(start)}, {radius_at(start)}};
  for (auto at = std::upper_bound(u.begin(), u.end(), start);; ++at)
  {
    const double next = std::min(*at, end);
    result.u.push_back(next);
    result.s.push_back(s_at(next));
    result.radius.push_back(radius_at(next));
    if (next == end)
      return result;
  }
}

Centerline fit_centerline(std::vector<spline::CenterlineSample> samples,
                          const spline::EndTangents &ends, const CenterlineOptions &options,
                          int n_control_points)
{
  const std::vector<spline::CenterlineSample> radii = fair(samples, ends);
  for (int attempt = 0;; ++attempt)
  {
    Centerline centerline =
        fit_samples(samples, ends, options, attempt == 0 ? n_control_points : 0);
    const std::vector<double> u = centerline.u, curvatures = centerline.curvatures();
    const auto may_stay = [attempt](const std::vector<double> &bends)
    { return attempt == max_refits || *std::max_element(bends.begin(), bends.end()) <= max_bend; };
    std::vector<double> bends = bends_of(centerline, u, curvatures);
    if (may_stay(bends))
    {
      fit_radii(centerline, radii, ends);
      // A bend limits the taper, so a tube may stay thicker than its samples near a thick end.
      bends = bends_of(centerline, u, curvatures);
      if (may_stay(bends))
        return centerline;
    }
    tighten(samples, bends);
    spline::fair_positions(samples, ends);
  }
}
} // namespace plant_diffusion::model
