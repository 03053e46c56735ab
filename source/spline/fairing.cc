#include "spline/fairing.h"
#include "spline/frame.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::spline
{
namespace
{
/// The distance between samples, in radii.
constexpr double spacing = 0.6;
/// The steepest change of radius per length; a cone this steep has a scaled Jacobian of 0.89.
constexpr double max_taper = 0.5;

double distance(const CenterlineSample &a, const CenterlineSample &b)
{
  return (a.position - b.position).norm();
}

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
      end.position += 0.02 * end.radius * outward;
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
    for (const double step : {0.5, -0.52, 0.5, -0.52})
    {
      for (int i = first + 1; i < last(); ++i)
        move[i] = step * to_chord(i);
      for (int i = first + 1; i < last(); ++i)
        p[i].position += move[i];
    }
  }

  /// Returns whether all turns came within their limits. With a `swing` of 1 the neighbours of a
  /// turn swing wide, which moves the points least; with 0 the corner is cut, which is surer.
  bool open_turns(int n_passes, double swing)
  {
    for (int pass = 0; pass < n_passes; ++pass)
    {
      if (pass % 4 == 0)
        even_out();
      double worst = 0;
      const int n = static_cast<int>(p.size());
      for (int k = 1; k + 1 < n; ++k)
        worst = std::max(worst, open_turn(pass % 2 ? n - 1 - k : k, swing));
      if (worst < 1.08)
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
      const int ahead = std::min(i + 3, n - 1);
      const Vector3 aim = old[ahead].position - here.position;
      const double step = spacing * old[i].radius, off_course = angle_between(heading, aim);
      // A point inside the turning circle is passed, not circled.
      const bool out_of_reach = aim.norm() < 2 * old[i].radius / old[i].bend * std::sin(off_course);
      const bool is_first = static_cast<int>(p.size()) == first + 1;
      if (ahead == n - 1 && !is_first &&
          (aim.norm() < 0.7 * step ||
           (out_of_reach && off_course > 0.5 * pi && aim.norm() < 2 * old[i].radius)))
        break;
      const double turn = std::min(off_course, (is_first ? 0.45 : 0.9) * spacing * old[i].bend);
      const Frame frame = make_frame(heading);
      heading = std::cos(turn) * heading + std::sin(turn) * frame.radial(frame.angle_of(aim));
      CenterlineSample next = old[i];
      next.position = here.position + step * heading;
      p.push_back(next);

      const int before = i;
      turned += turn;
      for (int k = i + 1; k < std::min(before + 8, n - 1); ++k)
        if (distance(next, old[k]) <= distance(next, old[i]))
          i = k;
      i += i == before && turned > 1.5 * pi;
      turned = i == before ? turned : 0;
    }
    p.back().s = old.back().s;
    if (n_after)
    {
      const Vector3 miss = old.back().position - p.back().position;
      const int n_moved = std::min(last() + 1 - first, 12);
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
  double open_turn(int i, double swing)
  {
    const Vector3 back = p[i].position - p[i - 1].position, on = p[i + 1].position - p[i].position;
    const double a = back.norm(), b = on.norm();
    const double limit = std::min(0.9, p[i].bend * 0.5 * (a + b) / p[i].radius);
    if (back.dot(on) >= a * b * (1 - 0.5 * limit * limit))
      return 0;
    const double excess = angle_between(back, on) / limit;
    std::array<double, 3> lever{-b / (a + b), 1, -a / (a + b)};
    const bool at_end = i <= first || i >= last();
    double sum = 0;
    for (int k = 0; k < 3; ++k)
    {
      const bool is_free = first < i - 1 + k && i - 1 + k < last();
      const double weight = !is_free ? 0 : k == 1 || at_end ? 1 : swing;
      sum += weight * lever[k] * lever[k];
      lever[k] *= weight;
    }
    if (sum > 0)
    {
      const Vector3 move = (1 - 0.95 / excess) / sum * to_chord(i);
      for (int k = 0; k < 3; ++k)
        p[i - 1 + k].position += lever[k] * move;
    }
    return excess;
  }

  /// Removes crowded points and splits long steps.
  void even_out()
  {
    std::vector<CenterlineSample> result(p.begin(), p.begin() + first + 1);
    const double shortest = (p[last()].s - p[first].s) / 8;
    for (int i = first + 1; i <= last(); ++i)
    {
      const double step = spacing * std::min(p[i].radius, result.back().radius);
      const double gap = distance(p[i], result.back()), least = std::min(0.45 * step, shortest);
      if (gap > 1.9 * step)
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
} // namespace

CenterlineSample mix(const CenterlineSample &a, const CenterlineSample &b, double t)
{
  return {a.position + t * (b.position - a.position), a.radius + t * (b.radius - a.radius),
          a.s + t * (b.s - a.s), std::min(a.bend, b.bend)};
}

std::vector<CenterlineSample> resample(const Polyline &polyline, double from, double to,
                                       double bend)
{
  // March once to learn how the steps vary, then scale them to end at `to`.
  std::vector<double> marks{from};
  while (marks.back() < to)
  {
    const double s = marks.back(), step = spacing * polyline.at(s).radius;
    const double ahead = spacing * polyline.at(s + step).radius;
    marks.push_back(s + std::min(std::clamp(ahead, 0.3 * step, step), (to - from) / 3));
  }
  const int n = static_cast<int>(marks.size()) - 1;
  const double reach = n - (marks[n] - to) / (marks[n] - marks[n - 1]);
  std::vector<CenterlineSample> samples;
  samples.reserve(n + 3);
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
    const double longest = std::max(step, 0.05 * a.radius);
    const int n = static_cast<int>(std::ceil(distance(a, b) / longest));
    for (int k = 1; k < n; ++k)
      result.push_back(mix(a, b, static_cast<double>(k) / n));
    result.push_back(b);
  }
  return result;
}

void fair_radii(std::vector<CenterlineSample> &p, const EndTangents &ends)
{
  const int n = static_cast<int>(p.size());
  const double start = p.front().radius, end = p.back().radius;
  std::vector<double> arc(n, 0), smooth(n);
  for (int i = 1; i < n; ++i)
    arc[i] = arc[i - 1] + std::max(distance(p[i - 1], p[i]), 1e-6 * p[i].radius);
  for (int i = 1; i < n; ++i)
    p[i].radius = std::min(p[i].radius, p[i - 1].radius + max_taper * (arc[i] - arc[i - 1]));
  for (int i = n - 2; i >= 0; --i)
    p[i].radius = std::min(p[i].radius, p[i + 1].radius + max_taper * (arc[i + 1] - arc[i]));
  for (int i = 0; i < n; ++i)
  {
    if (ends.start)
      p[i].radius = std::max(p[i].radius, start - max_taper * arc[i]);
    if (ends.end)
      p[i].radius = std::max(p[i].radius, end - max_taper * (arc.back() - arc[i]));
  }
  for (int i = 1; i + 1 < n; ++i)
  {
    const double t = (arc[i] - arc[i - 1]) / (arc[i + 1] - arc[i - 1]);
    smooth[i] = 0.5 * (p[i].radius + (1 - t) * p[i - 1].radius + t * p[i + 1].radius);
  }
  for (int i = 1; i + 1 < n; ++i)
    p[i].radius = smooth[i];
  p.front().radius = ends.start ? start : p.front().radius;
  p.back().radius = ends.end ? end : p.back().radius;
}

void fair_positions(std::vector<CenterlineSample> &samples, const EndTangents &ends)
{
  Chain chain(samples, ends);
  chain.denoise();
  if (!chain.open_turns(200, 1) && !chain.open_turns(100, 0))
  {
    chain.pursue();
    chain.open_turns(100, 1);
  }
  chain.remove_guards();
}
} // namespace plant_diffusion::spline
