#include "model/plan/plan.h"
#include "model/plan/attachment.h"
#include "model/plan/companions.h"
#include "model/plan/host_widening.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// The interval of an axis, up to its next joint, that is still to be added to a part.
struct Pending
{
  int axis;
  std::size_t n_cuts_before;
  /// The part and joint that it continues, or the axis that carries it and where that starts.
  int parent, joint;
  double host_from;
};

/// The merged nodes of an axis from one arc length up to another, measured from the first.
std::vector<MergedNode> merged_between(const Axis &axis, double from, double to)
{
  std::vector<MergedNode> result;
  for (auto node = std::partition_point(axis.merged_nodes.begin(), axis.merged_nodes.end(),
                                        [from](const MergedNode &n) { return n.s < from; });
       node != axis.merged_nodes.end() && node->s < to; ++node)
    result.push_back({node->node, node->s - from});
  return result;
}

class PartCutter
{
public:
  PartCutter(std::vector<Axis> axes, std::vector<std::vector<Fork>> forks,
             std::vector<std::vector<Cut>> cuts)
      : axes(std::move(axes)), forks(std::move(forks)), cuts(std::move(cuts)),
        index_in_part(this->axes.size())
  {
  }

  std::vector<PartPlan> cut()
  {
    for (int i = static_cast<int>(axes.size()) - 1; i >= 0; --i)
      if (axes[i].parent < 0)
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
      const Axis &axis = axes[next.axis];
      const int in_part = index_in_part[next.axis] = static_cast<int>(plan.axes.size());
      PartAxis clipped;
      double from = 0, to = axis.polyline.length();
      if (in_part > 0)
        clipped.attachment = {next.parent, axis.attachment.anchor,
                              axis.attachment.foot - next.host_from};
      if (next.n_cuts_before > 0)
      {
        from = cuts[next.axis][next.n_cuts_before - 1].s;
        clipped.start = cuts[next.axis][next.n_cuts_before - 1].joint;
      }
      if (next.n_cuts_before < cuts[next.axis].size())
      {
        to = cuts[next.axis][next.n_cuts_before].s;
        clipped.end = cuts[next.axis][next.n_cuts_before].joint;
        open_parts.push_back({next.axis, next.n_cuts_before + 1, index, n_joints++, 0});
      }
      clipped.polyline = axis.polyline.cut(from, to);
      clipped.merged_nodes = merged_between(axis, from, clipped.end ? to : HUGE_VAL);
      plan.axes.push_back(std::move(clipped));

      const auto beyond = [&](double s)
      {
        return std::partition_point(axis.laterals.rbegin(), axis.laterals.rend(),
                                    [&](int lateral) { return axes[lateral].attachment.foot > s; });
      };
      for (auto lateral = beyond(to), end = beyond(from > 0 ? from : -1); lateral != end; ++lateral)
        open.push_back({*lateral, 0, in_part, -1, from});
      const auto &of_axis = forks[next.axis];
      for (auto fork = std::partition_point(of_axis.begin(), of_axis.end(),
                                            [from](const Fork &f) { return f.before < from; });
           fork != of_axis.end() && fork->before < to; ++fork)
        plan.forks.push_back({in_part, fork->before - from, fork->after - from, fork->laterals});
    }
    for (Fork &fork : plan.forks)
      for (Fork::Lateral &lateral : fork.laterals)
        lateral.axis = index_in_part[lateral.axis];
    return plan;
  }

  std::vector<Axis> axes;
  std::vector<std::vector<Fork>> forks;
  std::vector<std::vector<Cut>> cuts;
  std::vector<int> index_in_part;
  std::vector<Pending> open_parts;
};
} // namespace

std::vector<PartPlan> plan_parts(const Skeleton &skeleton, const CenterlineOptions &options,
                                 const std::vector<Vector3> &banned, std::vector<Repair> &repairs)
{
  std::vector<Axis> axes = make_axes(skeleton, options, repairs);
  merge_companions(axes, repairs);
  attach_axes(axes, repairs);
  std::vector<std::vector<Fork>> forks = plan_forks(axes, options.for_growth);
  widen_hosts(axes, forks, repairs);
  std::vector<std::vector<Cut>> cuts = place_joints(axes, forks, options, banned);
  return PartCutter(std::move(axes), std::move(forks), std::move(cuts)).cut();
}
} // namespace plant_diffusion::model
