#include "model/build/part_volumes.h"
#include "model/build/host_scale.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// A host bends no more than its lateral allows within this many radii of the foot, which covers
/// the patch.
constexpr double patch_reach = 2;

class VolumeBuilder
{
public:
  VolumeBuilder(const PartPlan &plan, const std::vector<int> &levels, const BuildSettings &settings)
      : plan(plan), levels(levels), settings(settings), layout(settings.layout),
        states(plan.axes.size())
  {
    volumes.grafts.resize(plan.axes.size());
    for (const Fork &fork : plan.forks)
      if (levels[fork.laterals[0].axis] == as_fork)
        add_fork(fork);
    for (int i = 1; i < static_cast<int>(states.size()); ++i)
      if (states[i].start_fork < 0)
        states[plan.axes[i].attachment.host].grafted.push_back(i);
  }

  PartVolumes run()
  {
    for (int axis = 0; axis < static_cast<int>(states.size()); ++axis)
      add_axis(axis);
    for (const ActiveFork &fork : forks)
    {
      volumes.forks.push_back(sort_arms(fork.arms, volumes.tubes, fork.normal));
      blend_fork(volumes.forks.back(), volumes.tubes, layout);
    }
    return std::move(volumes);
  }

private:
  struct ActiveFork
  {
    const Fork *plan;
    Vector3 normal;
    ForkArms arms;
  };

  struct AxisState
  {
    /// Indices into `forks`: the one that it starts in, and those along it.
    int start_fork = -1;
    std::vector<int> forks;
    double start = 0;
    /// The axes that are grafted on it.
    std::vector<int> grafted;
  };

  /// The interval of an axis that becomes a tube, and the forks at its ends.
  struct TubeInterval
  {
    double from, to;
    int start_fork, end_fork;
    bool first, last;
  };

  void add_fork(const Fork &fork)
  {
    const int index = static_cast<int>(forks.size());
    const spline::Polyline &host = plan.axes[fork.host].polyline;
    std::vector<Vector3> ends{host.at(fork.before).position, host.at(fork.after).position};
    for (const Fork::Lateral &lateral : fork.laterals)
    {
      ends.push_back(plan.axes[lateral.axis].polyline.at(lateral.cut).position);
      states[lateral.axis].start_fork = index;
      states[lateral.axis].start = lateral.cut;
    }
    states[fork.host].forks.push_back(index);
    forks.push_back({&fork, best_fit_normal(ends), {}});
  }

  void add_axis(int axis)
  {
    const AxisState &state = states[axis];
    const TubeInterval whole{
        state.start, plan.axes[axis].polyline.length(), state.start_fork, -1, true, true};
    std::vector<TubeInterval> intervals{whole};
    for (const int fork : state.forks)
    {
      intervals.back().to = forks[fork].plan->before;
      intervals.back().end_fork = fork;
      intervals.back().last = false;
      intervals.push_back({forks[fork].plan->after, whole.to, fork, -1, false, true});
    }
    const bool split = settings.options.centerline.strategy == Strategy::hierarchical;
    const Centerline uncut = split ? fit(axis, whole) : Centerline();
    for (const TubeInterval &interval : intervals)
      add_tube(axis, interval,
               split ? uncut.cut(interval.first ? -HUGE_VAL : interval.from, interval.to)
                     : fit(axis, interval));
  }

  /// The laterals on an interval. One inside a fork goes to the tube that follows.
  std::vector<int> grafted_on(int axis, const TubeInterval &interval) const
  {
    std::vector<int> result;
    for (const int lateral : states[axis].grafted)
      if (const double foot = plan.axes[lateral].attachment.foot;
          (interval.first || foot > forks[interval.start_fork].plan->before) &&
          (interval.last || foot <= interval.to))
        result.push_back(lateral);
    return result;
  }

  /// The paper's count: each branch between junctions has that of its quantile bin of length.
  int binned_control_points(const TubeInterval &interval, std::vector<double> feet) const
  {
    const CenterlineOptions &options = settings.options.centerline;
    if (options.n_length_bins == 0 || options.strategy != Strategy::global)
      return 0;
    feet.push_back(interval.to);
    std::sort(feet.begin(), feet.end());
    const auto &edges = settings.bin_edges;
    int count = 1;
    double from = interval.from;
    for (const double to : feet)
    {
      const auto bin = std::upper_bound(edges.begin(), edges.end(), to - from) - edges.begin();
      count += options.min_control_points - 1 +
               static_cast<int>(bin * (options.max_control_points - options.min_control_points) /
                                std::max(options.n_length_bins - 1, 1));
      from = to;
    }
    return count;
  }

  Centerline fit(int index, const TubeInterval &interval) const
  {
    const PartAxis &axis = plan.axes[index];
    const double bend = style_of(levels[index]).bend;
    const std::optional<Joint> start = start_of(index, interval);
    std::vector<spline::CenterlineSample> samples =
        start && index > 0
            ? samples_from_collar(axis, volumes.grafts[index].collar, interval.to, bend)
            : spline::resample(axis.polyline, interval.from, interval.to, bend);
    spline::EndTangents ends;
    const auto pin = [](const Joint &joint, spline::CenterlineSample &sample)
    {
      sample.position = joint.position;
      sample.radius = joint.radius;
      return joint.frame.tangent;
    };
    if (start)
      ends.start = pin(*start, samples.front());
    if (interval.last && axis.end)
      ends.end = pin(*axis.end, samples.back());

    std::vector<double> feet;
    for (const int lateral : grafted_on(index, interval))
    {
      const double foot = feet.emplace_back(plan.axes[lateral].attachment.foot);
      const double reach = patch_reach * axis.polyline.at(foot).radius;
      auto sample = std::partition_point(samples.begin(), samples.end(),
                                         [&](const spline::CenterlineSample &p)
                                         { return p.s < foot - reach; });
      for (; sample != samples.end() && sample->s < foot + reach; ++sample)
        sample->bend = std::min(sample->bend, style_of(levels[lateral]).host_bend);
    }
    return fit_centerline(std::move(samples), ends, settings.options.centerline,
                          binned_control_points(interval, feet));
  }

  /// The circle at which an interval must start: a joint or the top of a collar.
  std::optional<Joint> start_of(int axis, const TubeInterval &interval) const
  {
    if (interval.start_fork >= 0)
      return {};
    return axis == 0 ? plan.axes[0].start : volumes.grafts[axis].collar.top;
  }

  /// Twists the frames evenly, and by as little as the gluing allows, so that a line at a multiple
  /// of `step` ends along `direction`. Returns that line.
  int twist(std::vector<spline::Frame> &frames, const spline::Basis &basis,
            const Vector3 &direction, int step, bool start_is_free) const
  {
    const double unit = 2 * pi * step / layout.n_around, angle = frames.back().angle_of(direction);
    const double turns = std::round(angle / unit), rest = angle - turns * unit;
    for (int k = 0; k < basis.size(); ++k)
      frames[k] = frames[k].turned(start_is_free ? rest
                                                 : rest * (basis.greville(k) - basis.start()) /
                                                       (basis.end() - basis.start()));
    return layout.turned(0, static_cast<int>(turns) * step);
  }

  /// Lays out the patches on a tube, and makes their collars.
  void add_grafts(int index, const Centerline &centerline, const spline::SplineVolume &volume,
                  TubeDetail &detail)
  {
    const auto graft_at = [&](int k, const PatchGrades &grades)
    {
      const int lateral = detail.grafted[k];
      return Graft(centerline, volume, plan.axes[lateral], style_of(levels[lateral]).graft,
                   layout.graded(grades.lateral), layout.graded(grades.host));
    };
    const int n = static_cast<int>(detail.grafted.size());
    std::vector<Graft> grafts;
    std::vector<PatchRequest> requests;
    grafts.reserve(n);
    requests.reserve(n);
    for (int k = 0; k < n; ++k)
      requests.push_back(grafts.emplace_back(graft_at(k, {})).request());
    detail.patches = lay_out_to_scale(
        centerline, std::move(requests),
        [&](int k, const PatchGrades &grades) { return graft_at(k, grades).request(); },
        detail.start_grade, settings.refines_crowds, layout);
    for (int k = 0; k < n; ++k)
    {
      const Patch &patch = detail.patches.patches[k];
      const Graft &graft = patch.grades.host == 0 ? grafts[k] : graft_at(k, patch.grades);
      volumes.grafts[detail.grafted[k]] = {index, k, graft.make_collar(patch, detail.patches)};
    }
  }

  void add_tube(int axis, const TubeInterval &interval, Centerline centerline)
  {
    const int index = static_cast<int>(volumes.tubes.size());
    const spline::Basis &basis = centerline.curve.basis;
    Tube tube;
    TubeDetail detail{axis, {}, {}, grafted_on(axis, interval)};
    Vector3 up = Vector3::UnitZ();
    if (const std::optional<Joint> start = start_of(axis, interval))
    {
      tube.start = axis == 0 ? TubeEnd::joint : TubeEnd::graft;
      up = start->frame.normal;
      if (const PlacedGraft &graft = volumes.grafts[axis]; tube.start == TubeEnd::graft)
        detail.start_grade =
            volumes.details[graft.host_tube].patches.patches[graft.patch].grades.lateral;
    }
    else if (interval.start_fork >= 0)
    {
      ActiveFork &fork = forks[interval.start_fork];
      tube.start = TubeEnd::fork;
      up = fork.normal;
      fork.arms.push_back({index, false});
      detail.start_fork = fork.plan->laterals[0].axis;
    }

    std::vector<spline::Frame> frames = spline::rotation_minimizing_frames(centerline.curve, up);
    const bool start_is_free = tube.start == TubeEnd::open;
    if (interval.end_fork >= 0)
    {
      ActiveFork &fork = forks[interval.end_fork];
      tube.end = TubeEnd::fork;
      tube.end_shift = twist(frames, basis, fork.normal, layout.fork_step, start_is_free);
      fork.arms.push_back({index, true});
      detail.end_fork = fork.plan->laterals[0].axis;
    }
    else if (const std::optional<Joint> &end = plan.axes[axis].end)
    {
      tube.end = TubeEnd::joint;
      tube.end_shift = twist(frames, basis, end->frame.normal, layout.joint_step, start_is_free);
    }
    std::vector<double> radii(basis.size());
    for (int k = 0; k < basis.size(); ++k)
      radii[k] = centerline.radius_at(basis.greville(k));
    tube.volume = spline::swept_volume(centerline.curve, frames, radii, layout.profile);

    add_grafts(index, centerline, tube.volume, detail);
    detail.centerline = std::move(centerline);
    volumes.tubes.push_back(std::move(tube));
    volumes.details.push_back(std::move(detail));
  }

  const PartPlan &plan;
  const std::vector<int> &levels;
  const BuildSettings &settings;
  const SectionLayout &layout;
  std::vector<AxisState> states;
  std::vector<ActiveFork> forks;
  PartVolumes volumes;
};
} // namespace

PartVolumes build_volumes(const PartPlan &plan, const std::vector<int> &levels,
                          const BuildSettings &settings)
{
  return VolumeBuilder(plan, levels, settings).run();
}
} // namespace plant_diffusion::model
