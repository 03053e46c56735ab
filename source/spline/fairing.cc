#include "spline/fairing.h"
#include "spline/frame.h"
#include "spline/taper.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace plant_diffusion::spline
{
namespace
{
/// A change of radius per length that is never cut as noise. Its cells have a quality of 0.89.
constexpr double gentle_taper = 0.5;
/// Samples that may bend by this much may have the steepest taper. Below it the taper falls with
/// the square of the bend, so that a host that must be straight beside a lateral is also even.
constexpr double bend_of_steepest_taper = 0.5;
/// A bend makes a steep wall steeper, so a shoulder is kept straight, but may bend by this much.
constexpr double least_shoulder_bend = 0.2;

/// A guard stands this many radii beyond its end: so near that the turn there has half the limit
/// of one between two whole steps.
constexpr double guard_distance = 0.02;
/// Taubin's factors. The second undoes the shrinking of the first.
constexpr double taubin_shrink = 0.5, taubin_inflate = -0.52;

/// The angle at one point, in radians, beyond which samples no longer describe a smooth curve.
constexpr double max_turn = 0.9;
/// A turn is opened to this share of its limit, since opening the next one closes it a little.
constexpr double opened_share = 0.95;
/// The turns count as open within this factor of their limits; the last percents take most passes.
constexpr double accepted_excess = 1.08;
/// The passes after which a way of opening the turns is given up for the next, cruder one.
constexpr int max_swinging_passes = 200, max_cutting_passes = 100, max_passes_after_pursuit = 100;

/// Opening turns moves points together and apart, so they are evened out after this many passes.
constexpr int n_passes_per_evening = 4;
/// The gaps that evening out leaves, in sample spacings. A split gap is far from being merged
/// again.
constexpr double min_gap = 0.45, max_gap = 1.9;
/// However short the chain, gaps above its length over this number stay, so that it keeps points.
constexpr int n_protected_gaps = 8;

/// Opening a narrow hairpin draws it in like a zip. That has happened where a sample is left
/// further than this many radii from the chain, or the chain keeps less than this share of its
/// volume.
constexpr double max_retreat = 5, min_volume_share = 0.1;

/// A pursuit aims this many samples ahead. Fewer follow more closely but overshoot in a hairpin.
constexpr int n_samples_to_aim = 3;
/// It looks for its place among this many samples, and so cannot skip to a far pass nearby.
constexpr int n_samples_to_search = 8;
/// It turns by this share of the limit, and by half of that beside the guard.
constexpr double steering_share = 0.9;
/// It has arrived within this share of a step, where another step would lead no nearer.
constexpr double arrival_share = 0.7;
/// It gives up an end that lies behind it, out of reach and within this many radii.
constexpr double passed_end_distance = 2;
/// Having turned this far without getting on, it circles a sample, and skips it.
constexpr double circling_turn = 1.5 * pi;
/// Its miss of a fixed end is spread over this many samples, which adds little to each turn.
constexpr int n_samples_to_rejoin = 12;

enum class TurnOpening
{
  /// The neighbours of a turn move outwards, which moves the points least.
  swing_wide,
  /// Only the point at the turn moves, which is surer.
  cut_corner
};

/// A polyline between guards: a fixed extra point beyond each end that has a tangent, so that the
/// turn at that end is limited like any other.
class Chain
{
public:
  Chain(std::vector<CenterlineSample> &samples, const EndTangents &ends)
      : p(samples), first(ends.start ? 1 : 0), n_after(ends.end ? 1 : 0)
  {
    const auto guard = [](CenterlineSample end, const Vector3 &outward)
    {
      end.position += guard_distance * end.radius * outward;
      return end;
    };
    if (ends.end)
      p.push_back(guard(p.back(), *ends.end));
    if (ends.start)
      p.insert(p.begin(), guard(p.front(), -*ends.start));
  }

  void remove_guards()
  {
    p.resize(p.size() - n_after);
    p.erase(p.begin(), p.begin() + first);
  }

  /// Taubin's two steps, which damp noise and keep the size of a bend.
  void denoise()
  {
    std::vector<Vector3> move(p.size());
    for (const double step : {taubin_shrink, taubin_inflate, taubin_shrink, taubin_inflate})
    {
      for (int i = first + 1; i < last(); ++i)
        move[i] = step * to_chord(i);
      for (int i = first + 1; i < last(); ++i)
        p[i].position += move[i];
    }
  }

  /// Returns whether all turns came within their limits.
  bool open_turns(int n_passes, TurnOpening way)
  {
    for (int pass = 0; pass < n_passes; ++pass)
    {
      if (pass % n_passes_per_evening == 0)
        even_out();
      double worst = 0;
      const int n = static_cast<int>(p.size());
      for (int k = 1; k + 1 < n; ++k)
        worst = std::max(worst, open_turn(pass % 2 ? n - 1 - k : k, way));
      if (worst < accepted_excess)
        return true;
    }
    return false;
  }

  /// Steers along the polyline within the limits. It always succeeds, but may miss the end.
  void pursue()
  {
    const std::vector<CenterlineSample> old(p.begin() + first, p.end() - n_after),
        after(p.end() - n_after, p.end());
    const int n = static_cast<int>(old.size());
    Vector3 heading = (p[1].position - p[0].position).normalized();
    p.resize(first + 1);
    double turned = 0;
    for (int i = 0; i + 1 < n;)
    {
      const CenterlineSample &here = p.back();
      const int ahead = std::min(i + n_samples_to_aim, n - 1);
      const Vector3 aim = old[ahead].position - here.position;
      const double step = sample_spacing * old[i].radius, off_course = angle_between(heading, aim);
      // A point inside the turning circle is passed, not circled.
      const bool out_of_reach = aim.norm() < 2 * old[i].radius / old[i].bend * std::sin(off_course);
      const bool is_first = static_cast<int>(p.size()) == first + 1;
      if (ahead == n - 1 && !is_first &&
          (aim.norm() < arrival_share * step || (out_of_reach && off_course > 0.5 * pi &&
                                                 aim.norm() < passed_end_distance * old[i].radius)))
        break;
      const double share = is_first ? steering_share / 2 : steering_share;
      const double turn = std::min(off_course, share * sample_spacing * old[i].bend);
      const Frame frame = make_frame(heading);
      heading = std::cos(turn) * heading + std::sin(turn) * frame.radial(frame.angle_of(aim));
      CenterlineSample next = old[i];
      next.position = here.position + step * heading;
      p.push_back(next);

      const int before = i;
      turned += turn;
      for (int k = i + 1; k < std::min(before + n_samples_to_search, n - 1); ++k)
        if (distance(next, old[k]) <= distance(next, old[i]))
          i = k;
      if (i == before && turned > circling_turn)
        ++i;
      if (i != before)
        turned = 0;
    }
    p.back().s = old.back().s;
    if (n_after > 0)
    {
      const Vector3 miss = old.back().position - p.back().position;
      const int n_moved = std::min(last() + 1 - first, n_samples_to_rejoin);
      for (int k = 0; k < n_moved; ++k)
        p[p.size() - 1 - k].position += miss * (1 - static_cast<double>(k) / n_moved);
      p.back() = old.back();
      p.push_back(after.front());
    }
  }

private:
  int last() const { return static_cast<int>(p.size()) - 1 - n_after; }

  /// From point i to its place on the chord of its neighbours.
  Vector3 to_chord(int i) const
  {
    const Vector3 back = p[i - 1].position - p[i].position, on = p[i + 1].position - p[i].position;
    const double a = back.norm(), b = on.norm();
    return a + b > 0 ? Vector3((b * back + a * on) / (a + b)) : Vector3::Zero();
  }

  /// Makes the least move of three points that straightens the turn at i enough. Returns the turn
  /// over its limit.
  double open_turn(int i, TurnOpening way)
  {
    const Vector3 back = p[i].position - p[i - 1].position, on = p[i + 1].position - p[i].position;
    const double a = back.norm(), b = on.norm();
    const double limit = std::min(max_turn, p[i].bend * 0.5 * (a + b) / p[i].radius);
    if (back.dot(on) >= a * b * (1 - 0.5 * limit * limit))
      return 0;
    const double excess = angle_between(back, on) / limit;
    std::array<double, 3> lever{-b / (a + b), 1, -a / (a + b)};
    const bool at_end = i <= first || i >= last();
    double sum = 0;
    for (int k = 0; k < 3; ++k)
    {
      const bool is_free = first < i - 1 + k && i - 1 + k < last();
      const bool moves = is_free && (k == 1 || at_end || way == TurnOpening::swing_wide);
      const double weight = moves ? 1 : 0;
      sum += weight * lever[k] * lever[k];
      lever[k] *= weight;
    }
    if (sum > 0)
    {
      const Vector3 move = (1 - opened_share / excess) / sum * to_chord(i);
      for (int k = 0; k < 3; ++k)
        p[i - 1 + k].position += lever[k] * move;
    }
    return excess;
  }

  /// Removes crowded points and splits long steps.
  void even_out()
  {
    std::vector<CenterlineSample> result(p.begin(), p.begin() + first + 1);
    const double shortest = (p[last()].s - p[first].s) / n_protected_gaps;
    for (int i = first + 1; i <= last(); ++i)
    {
      const double step = sample_spacing * std::min(p[i].radius, result.back().radius);
      const double gap = distance(p[i], result.back()), least = std::min(min_gap * step, shortest);
      if (gap > max_gap * step)
        result.push_back(mix(result.back(), p[i], 0.5));
      if (i == last() || (gap > least && (i + 1 < last() || distance(p[i], p[i + 1]) > least)))
        result.push_back(p[i]);
    }
    result.insert(result.end(), p.end() - n_after, p.end());
    p = std::move(result);
  }

  std::vector<CenterlineSample> &p;
  int first, n_after;
};

RadiusProfile profile_of(const std::vector<CenterlineSample> &p, const EndTangents &ends)
{
  RadiusProfile profile{{0}, {p[0].radius}, ends.start.has_value(), ends.end.has_value()};
  for (std::size_t i = 1; i < p.size(); ++i)
  {
    profile.step.push_back(std::max(distance(p[i - 1], p[i]), min_sample_distance * p[i].radius));
    profile.radius.push_back(p[i].radius);
  }
  return profile;
}

/// Whether opening the turns of `given` has drawn in a hairpin.
bool has_retreated(const std::vector<CenterlineSample> &given,
                   const std::vector<CenterlineSample> &opened)
{
  std::size_t next = 1;
  for (const CenterlineSample &sample : given)
  {
    while (next + 1 < opened.size() && opened[next].s < sample.s)
      ++next;
    if (std::min(distance(sample, opened[next - 1]), distance(sample, opened[next])) >
        max_retreat * sample.radius)
      return true;
  }
  return volume_of(opened) < min_volume_share * volume_of(given);
}
} // namespace

void fair_radii(std::vector<CenterlineSample> &p, const EndTangents &ends)
{
  RadiusProfile profile = profile_of(p, ends);
  std::vector<double> tapers(p.size());
  for (std::size_t i = 0; i < p.size(); ++i)
  {
    const double share = std::min(p[i].bend / bend_of_steepest_taper, 1.0);
    tapers[i] = std::max(share * share * max_taper, gentle_taper);
  }
  cut_spikes(profile, gentle_taper);
  spread_to_tapers(profile, tapers, std::vector(p.size(), HUGE_VAL));
  smooth(profile);
  for (std::size_t i = 0; i < p.size(); ++i)
    p[i].radius = profile.radius[i];
  for (std::size_t i = 1; i < p.size(); ++i)
    if (const double taper = std::abs(p[i].radius - p[i - 1].radius) / profile.step[i];
        taper > gentle_taper)
      for (const std::size_t k : {i - 1, i})
        p[k].bend = std::min(p[k].bend, std::max(1 - taper / max_taper, least_shoulder_bend));
}

void cut_swellings(std::vector<CenterlineSample> &samples, const EndTangents &ends)
{
  RadiusProfile profile = profile_of(samples, ends);
  cut_to_tapers(profile, std::vector(samples.size(), max_scale_taper));
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i].radius = profile.radius[i];
}

void fair_positions(std::vector<CenterlineSample> &samples, const EndTangents &ends)
{
  Chain chain(samples, ends);
  const std::vector<CenterlineSample> given = samples;
  const auto pursue = [&chain]
  {
    chain.pursue();
    chain.open_turns(max_passes_after_pursuit, TurnOpening::swing_wide);
  };
  chain.denoise();
  const bool has_opened = chain.open_turns(max_swinging_passes, TurnOpening::swing_wide) ||
                          chain.open_turns(max_cutting_passes, TurnOpening::cut_corner);
  if (has_retreated(given, samples))
  {
    const std::vector<CenterlineSample> opened = std::exchange(samples, given);
    pursue();
    // In a knot the pursuit runs in loops, which is further from the skeleton than the short cut.
    const double volume = volume_of(given);
    if (has_opened && volume_of(opened) > min_volume_share * volume &&
        volume_of(samples) - volume > volume - volume_of(opened))
      samples = opened;
  }
  else if (!has_opened)
    pursue();
  chain.remove_guards();
}
} // namespace plant_diffusion::spline
