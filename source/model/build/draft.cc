#include "model/build/draft.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
namespace
{
struct Style
{
  GraftStyle graft;
  /// The largest product of radius and curvature on the limb, and on its host around it.
  double bend, host_bend;
};

Style style_of(int caution)
{
  static const std::array<Style, max_caution + 1> styles{{{{1.2, 1}, 0.75, 0.5},
                                                          {{0.6, 1}, 0.6, 0.35},
                                                          {{0.2, 0.85}, 0.45, 0.25},
                                                          {{0, 0.65}, 0.35, 0.15}}};
  return styles[std::max(caution, 0)];
}

class Drafter
{
public:
  Drafter(const PartPlan &plan, const std::vector<int> &cautions, const BuildSettings &settings)
      : plan(plan), cautions(cautions), settings(settings), layout(settings.layout),
        limbs(plan.limbs.size())
  {
    draft.grafts.resize(plan.limbs.size());
    for (const Fork &fork : plan.forks)
      if (cautions[fork.laterals[0].stem] == as_fork)
        add_fork(fork);
    for (int i = 1; i < static_cast<int>(limbs.size()); ++i)
      if (limbs[i].start_fork < 0)
        limbs[plan.limbs[i].attachment.host].twigs.push_back(i);
  }

  Draft run()
  {
    for (int limb = 0; limb < static_cast<int>(limbs.size()); ++limb)
      draft_limb(limb);
    for (const ActiveFork &fork : forks)
    {
      draft.forks.push_back(sort_arms(fork.arms, draft.tubes, fork.normal));
      blend_fork(draft.forks.back(), draft.tubes, layout);
    }
    return std::move(draft);
  }

private:
  struct ActiveFork
  {
    const Fork *plan;
    Vector3 normal;
    ForkArms arms;
  };

  struct LimbState
  {
    /// Indices into `forks`: the one that it starts in, and those along it.
    int start_fork = -1;
    std::vector<int> forks;
    double start = 0;
    /// The limbs that are grafted on it.
    std::vector<int> twigs;
  };

  /// The stretch of a limb that becomes a tube, and the forks at its ends.
  struct Stretch
  {
    double from, to;
    int start_fork, end_fork;
    bool first, last;
  };

  void add_fork(const Fork &fork)
  {
    const int index = static_cast<int>(forks.size());
    const Path &host = plan.limbs[fork.host].path;
    std::vector<Vector3> ends{host.at(fork.before).position, host.at(fork.after).position};
    for (const Fork::Lateral &lateral : fork.laterals)
    {
      ends.push_back(plan.limbs[lateral.stem].path.at(lateral.cut).position);
      limbs[lateral.stem].start_fork = index;
      limbs[lateral.stem].start = lateral.cut;
    }
    limbs[fork.host].forks.push_back(index);
    forks.push_back({&fork, best_fit_normal(ends), {}});
  }

  void draft_limb(int limb)
  {
    const LimbState &state = limbs[limb];
    const Stretch whole{state.start, plan.limbs[limb].path.length(), state.start_fork, -1, true,
                        true};
    std::vector<Stretch> stretches{whole};
    for (const int fork : state.forks)
    {
      stretches.back().to = forks[fork].plan->before;
      stretches.back().end_fork = fork;
      stretches.back().last = false;
      stretches.push_back({forks[fork].plan->after, whole.to, fork, -1, false, true});
    }
    const bool split = settings.options.centerline.strategy == Strategy::hierarchical;
    const Centerline stem = split ? fit(limb, whole) : Centerline();
    for (const Stretch &stretch : stretches)
      add_tube(limb, stretch,
               split ? stem.cut(stretch.first ? -HUGE_VAL : stretch.from, stretch.to)
                     : fit(limb, stretch));
  }

  /// The twigs on a stretch. One inside a fork goes to the tube that follows.
  std::vector<int> twigs_on(int limb, const Stretch &stretch) const
  {
    std::vector<int> result;
    for (const int twig : limbs[limb].twigs)
      if (const double foot = plan.limbs[twig].attachment.foot;
          (stretch.first || foot > forks[stretch.start_fork].plan->before) &&
          (stretch.last || foot <= stretch.to))
        result.push_back(twig);
    return result;
  }

  /// The paper's count: each branch between junctions has that of its quantile bin of length.
  int binned_control_points(const Stretch &stretch, std::vector<double> feet) const
  {
    const CenterlineOptions &options = settings.options.centerline;
    if (options.n_length_bins == 0 || options.strategy != Strategy::global)
      return 0;
    feet.push_back(stretch.to);
    std::sort(feet.begin(), feet.end());
    const auto &edges = settings.bin_edges;
    int count = 1;
    double from = stretch.from;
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

  Centerline fit(int index, const Stretch &stretch) const
  {
    const Limb &limb = plan.limbs[index];
    const double bend = style_of(cautions[index]).bend;
    const std::optional<Joint> start = start_of(index, stretch);
    std::vector<Sample> samples =
        start && index > 0 ? samples_from_collar(limb, draft.grafts[index].collar, stretch.to, bend)
                           : resample(limb.path, stretch.from, stretch.to, bend);
    EndTangents ends;
    const auto pin = [](const Joint &joint, Sample &sample)
    {
      sample.position = joint.position;
      sample.radius = joint.radius;
      return joint.frame.tangent;
    };
    if (start)
      ends.start = pin(*start, samples.front());
    if (stretch.last && limb.end)
      ends.end = pin(*limb.end, samples.back());

    std::vector<double> feet;
    for (const int twig : twigs_on(index, stretch))
    {
      const double foot = feet.emplace_back(plan.limbs[twig].attachment.foot);
      const double reach = 2 * limb.path.at(foot).radius;
      auto sample = std::partition_point(samples.begin(), samples.end(),
                                         [&](const Sample &p) { return p.s < foot - reach; });
      for (; sample != samples.end() && sample->s < foot + reach; ++sample)
        sample->bend = std::min(sample->bend, style_of(cautions[twig]).host_bend);
    }
    return fit_centerline(std::move(samples), ends, settings.options.centerline,
                          binned_control_points(stretch, feet));
  }

  /// The circle at which a stretch must start: a joint or the top of a collar.
  std::optional<Joint> start_of(int limb, const Stretch &stretch) const
  {
    if (stretch.start_fork >= 0)
      return {};
    return limb == 0 ? plan.limbs[0].start : draft.grafts[limb].collar.top;
  }

  /// Twists the frames evenly, and by as little as the gluing allows, so that a line at a multiple
  /// of `step` ends along `direction`. Returns that line.
  int twist(std::vector<Frame> &frames, const Basis &basis, const Vector3 &direction, int step,
            bool start_is_free) const
  {
    const double unit = 2 * pi * step / layout.n_around, angle = frames.back().angle_of(direction);
    const double turns = std::round(angle / unit), rest = angle - turns * unit;
    for (int k = 0; k < basis.size(); ++k)
      frames[k] = frames[k].turned(start_is_free ? rest
                                                 : rest * (basis.greville(k) - basis.start()) /
                                                       (basis.end() - basis.start()));
    return layout.turned(0, static_cast<int>(turns) * step);
  }

  void add_tube(int limb, const Stretch &stretch, Centerline line)
  {
    const int index = static_cast<int>(draft.tubes.size());
    const Basis &basis = line.curve.basis;
    Tube tube;
    TubeDraft detail{limb, {}, {}, twigs_on(limb, stretch)};
    Vector3 up = Vector3::UnitZ();
    if (const std::optional<Joint> start = start_of(limb, stretch))
    {
      tube.start = limb == 0 ? TubeEnd::joint : TubeEnd::graft;
      up = start->frame.normal;
    }
    else if (stretch.start_fork >= 0)
    {
      ActiveFork &fork = forks[stretch.start_fork];
      tube.start = TubeEnd::fork;
      up = fork.normal;
      fork.arms.push_back({index, false});
      detail.start_fork = fork.plan->laterals[0].stem;
    }

    std::vector<Frame> frames = rotation_minimizing_frames(line.curve, up);
    const bool start_is_free = tube.start == TubeEnd::open;
    if (stretch.end_fork >= 0)
    {
      ActiveFork &fork = forks[stretch.end_fork];
      tube.end = TubeEnd::fork;
      tube.end_shift = twist(frames, basis, fork.normal, layout.fork_step, start_is_free);
      fork.arms.push_back({index, true});
      detail.end_fork = fork.plan->laterals[0].stem;
    }
    else if (const std::optional<Joint> &end = plan.limbs[limb].end)
    {
      tube.end = TubeEnd::joint;
      tube.end_shift = twist(frames, basis, end->frame.normal, layout.joint_step, start_is_free);
    }
    std::vector<double> radii(basis.size());
    for (int k = 0; k < basis.size(); ++k)
      radii[k] = line.radius_at(basis.greville(k));
    tube.volume = sweep(line.curve, frames, radii, layout.sweep);

    std::vector<Graft> grafts;
    std::vector<PatchWish> wishes;
    for (const int twig : detail.twigs)
    {
      grafts.emplace_back(line, tube.volume, plan.limbs[twig], style_of(cautions[twig]).graft,
                          layout);
      wishes.push_back(grafts.back().wish());
    }
    detail.patches = lay_out_patches(wishes, basis.start(), basis.end(), layout);
    for (int k = 0; k < static_cast<int>(grafts.size()); ++k)
      draft.grafts[detail.twigs[k]] = {
          index, k, grafts[k].make_collar(detail.patches.patches[k], detail.patches)};
    detail.line = std::move(line);
    draft.tubes.push_back(std::move(tube));
    draft.details.push_back(std::move(detail));
  }

  const PartPlan &plan;
  const std::vector<int> &cautions;
  const BuildSettings &settings;
  const SectionLayout &layout;
  std::vector<LimbState> limbs;
  std::vector<ActiveFork> forks;
  Draft draft;
};
} // namespace

Draft draft_part(const PartPlan &plan, const std::vector<int> &cautions,
                 const BuildSettings &settings)
{
  return Drafter(plan, cautions, settings).run();
}
} // namespace plant_diffusion
