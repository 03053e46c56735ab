#include "model/plan/plan.h"
#include "spline/fairing.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
namespace
{
/// The length of the pieces of a free branch that is to grow, in radii.
constexpr double growth_piece = 5;
/// The same for any other, which bounds the memory that one part takes to build.
constexpr double longest_piece = 500;

struct Interval
{
  double from, to;
};

struct Cut
{
  double s;
  Joint joint;
};

/// A joint at `s`, if the path is straight and even enough around it.
std::optional<Joint> try_joint(const Path &path, double s)
{
  const double radius = path.at(s).radius;
  std::array<PathPoint, 7> p;
  for (int i = 0; i < 7; ++i)
  {
    p[i] = path.at(s + 0.8 * (i - 3) * radius);
    if (std::abs(p[i].radius - radius) > 0.25 * radius)
      return {};
  }
  const Vector3 back = p[3].position - p[0].position, on = p[6].position - p[3].position;
  if (angle_between(back, on) > 0.35 || (back + on).norm() < 0.93 * 4.8 * radius)
    return {};
  // Opening a hairpin takes room too.
  if (angle_between(back, path.direction(s - 4 * radius, radius)) > 1.2 ||
      angle_between(on, path.direction(s + 4 * radius, radius)) > 1.2)
    return {};
  const Vector3 bow = (p[2].position - p[3].position) + (p[4].position - p[3].position);
  return Joint{p[3].position + 0.25 * bow, make_frame((back + on).normalized()), radius};
}

/// The stretches of a stem that its junctions may change, in order.
std::vector<Interval> busy_intervals(const std::vector<Stem> &stems, int index,
                                     const std::vector<Fork> &forks, double fork_cut)
{
  const Stem &stem = stems[index];
  const auto radius = [&stem](double s) { return stem.path.at(s).radius; };
  std::vector<Interval> busy;
  if (const Attachment &a = stem.attachment; a.host >= 0)
    busy.push_back(
        {0, std::max(fork_cut + 3 * radius(fork_cut),
                     a.anchor + 4 * radius(a.anchor) + 2 * stems[a.host].path.at(a.foot).radius)});
  for (const Fork &fork : forks)
    busy.push_back({fork.before - 3 * radius(fork.before), fork.after + 3 * radius(fork.after)});
  const auto foot = [&](std::size_t k) { return stems[stem.guests[k]].attachment.foot; };
  for (std::size_t k = 0, low = 0, high = 0; k < stem.guests.size(); ++k)
  {
    // Crowded grafts push each other along the host.
    const double s = foot(k), r = radius(s);
    while (foot(low) < s - 3 * r)
      ++low;
    while (high < stem.guests.size() && foot(high) <= s + 3 * r)
      ++high;
    const Stem &twig = stems[stem.guests[k]];
    const double twig_radius = twig.path.at(twig.attachment.anchor).radius;
    const double margin =
        (0.3 + 0.7 * static_cast<double>(high - low)) * r + 2.7 * std::min(twig_radius, r);
    busy.push_back({s - margin, s + margin});
  }
  std::sort(busy.begin(), busy.end(),
            [](const Interval &a, const Interval &b) { return a.from < b.from; });
  return busy;
}

/// One joint halfway between two groups of junctions, and more on a very long stretch. For growth
/// they follow each other closely from the start of each free stretch instead, so that a longer
/// branch keeps the ones that it has.
std::vector<Cut> place_joints(const Path &path, std::vector<Interval> busy, bool for_growth,
                              const std::vector<Vector3> &banned)
{
  const double piece = for_growth ? growth_piece : longest_piece;
  const double last = path.length() - 2.5 * path.points.back().radius;
  busy.push_back({HUGE_VAL, HUGE_VAL});
  std::vector<Cut> cuts;
  double from = 0;
  for (const Interval &next : busy)
  {
    const double to = std::min(next.from, last), radius = path.at(from).radius;
    double s = from + piece * radius;
    if (for_growth)
      s = std::max(from, 3 * path.points[0].radius);
    else if (from > 0 && next.from < last)
      s = std::min(s, 0.5 * (from + to));
    while (from <= s && s <= to)
    {
      const std::optional<Joint> joint = try_joint(path, s);
      const auto is_here = [&](const Vector3 &x)
      { return (x - joint->position).norm() < 1e-3 * joint->radius; };
      if (joint && std::none_of(banned.begin(), banned.end(), is_here))
        cuts.push_back({s, *joint});
      s += (joint ? piece : 1) * path.at(s).radius;
    }
    from = std::max(from, next.to);
  }
  return cuts;
}

/// A limb that is still to be added: piece `piece` of a stem, between its joints.
struct Pending
{
  int stem;
  std::size_t piece;
  /// The part and joint that it continues, or the limb that carries it and where that starts.
  int parent, joint;
  double host_from;
};

class PartCutter
{
public:
  PartCutter(std::vector<Stem> all_stems, const CenterlineOptions &options,
             const std::vector<Vector3> &banned)
      : stems(std::move(all_stems)), forks(plan_forks(stems, options.for_growth)),
        cuts(stems.size()), limb_of_stem(stems.size())
  {
    // A stem that is fitted whole, or counted by its length, has no joints.
    if (options.strategy != Strategy::global || options.n_length_bins > 0)
      return;
    std::vector<double> fork_cut(stems.size(), 0);
    for (const auto &of_stem : forks)
      for (const Fork &fork : of_stem)
        for (const Fork::Lateral &lateral : fork.laterals)
          fork_cut[lateral.stem] = lateral.cut;
    for (int i = 0; i < static_cast<int>(stems.size()); ++i)
      if (stems[i].is_meshed())
        cuts[i] = place_joints(stems[i].path, busy_intervals(stems, i, forks[i], fork_cut[i]),
                               options.for_growth, banned);
  }

  std::vector<PartPlan> cut()
  {
    for (int i = static_cast<int>(stems.size()) - 1; i >= 0; --i)
      if (stems[i].parent < 0)
        open_parts.push_back({i, 0, -1, -1, 0});
    std::vector<PartPlan> plans;
    while (!open_parts.empty())
    {
      const Pending first = open_parts.back();
      open_parts.pop_back();
      plans.push_back(collect(first, static_cast<int>(plans.size())));
    }
    return plans;
  }

private:
  PartPlan collect(const Pending &first, int index)
  {
    PartPlan plan{{}, {}, first.parent, first.joint};
    int n_joints = 0;
    for (std::vector<Pending> open{first}; !open.empty();)
    {
      const Pending next = open.back();
      open.pop_back();
      const Stem &stem = stems[next.stem];
      const int limb_index = limb_of_stem[next.stem] = static_cast<int>(plan.limbs.size());
      Limb limb;
      double from = 0, to = stem.path.length();
      if (limb_index > 0)
        limb.attachment = {next.parent, stem.attachment.anchor,
                           stem.attachment.foot - next.host_from};
      if (next.piece > 0)
      {
        from = cuts[next.stem][next.piece - 1].s;
        limb.start = cuts[next.stem][next.piece - 1].joint;
      }
      if (next.piece < cuts[next.stem].size())
      {
        to = cuts[next.stem][next.piece].s;
        limb.end = cuts[next.stem][next.piece].joint;
        open_parts.push_back({next.stem, next.piece + 1, index, n_joints++, 0});
      }
      limb.path = stem.path.slice(from, to);
      plan.limbs.push_back(std::move(limb));

      const auto beyond = [&](double s)
      {
        return std::partition_point(stem.guests.rbegin(), stem.guests.rend(),
                                    [&](int guest) { return stems[guest].attachment.foot > s; });
      };
      for (auto guest = beyond(to), end = beyond(from > 0 ? from : -1); guest != end; ++guest)
        open.push_back({*guest, 0, limb_index, -1, from});
      const auto &of_stem = forks[next.stem];
      for (auto fork = std::partition_point(of_stem.begin(), of_stem.end(),
                                            [from](const Fork &f) { return f.before < from; });
           fork != of_stem.end() && fork->before < to; ++fork)
        plan.forks.push_back({limb_index, fork->before - from, fork->after - from, fork->laterals});
    }
    for (Fork &fork : plan.forks)
      for (Fork::Lateral &lateral : fork.laterals)
        lateral.stem = limb_of_stem[lateral.stem];
    return plan;
  }

  std::vector<Stem> stems;
  std::vector<std::vector<Fork>> forks;
  std::vector<std::vector<Cut>> cuts;
  std::vector<int> limb_of_stem;
  std::vector<Pending> open_parts;
};
} // namespace

std::vector<PartPlan> plan_parts(const Skeleton &skeleton, const CenterlineOptions &options,
                                 const std::vector<Vector3> &banned, std::vector<Repair> &repairs)
{
  std::vector<Stem> stems = make_stems(skeleton, options, repairs);
  attach_stems(stems, repairs);
  return PartCutter(std::move(stems), options, banned).cut();
}
} // namespace plant_diffusion
