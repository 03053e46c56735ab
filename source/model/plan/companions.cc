#include "model/plan/companions.h"
#include "model/plan/emergence.h"
#include "model/plan/merged_sections.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in sums of the radii of a lateral and its host, unless they name another.

/// A lateral that stays hidden for longer is a companion. Two equal arms that open by 8 degrees
/// do so; a wider junction is short enough for a fork or a graft to stand for it.
constexpr double min_companion_length = 6;
/// A companion keeps the stretch on which it rises from its host by at least this slope, up to
/// `max_parting_length`, so that it parts as any other lateral does.
constexpr double min_parting_slope = 0.1, max_parting_length = 2;
/// In radii of the companion: a tip this near to its host's tip is the same one.
constexpr double same_tip = 0.25;
/// In radii of the companion: it is cut at a node this near, which leaves no sliver of an edge.
constexpr double snap_length = 0.5;
/// How many laterals of a host on either side may hide another; it keeps the search linear in time.
constexpr int max_neighbours = 24;

/// A step of the walk along a lateral, with the axis that hides it there.
struct Step
{
  int host;
  Contact contact;

  double s() const { return contact.point.s; }
  double width() const { return contact.point.radius + contact.foot.radius; }
};

/// A place on an axis.
struct Place
{
  int axis;
  double s;
};

class Merger
{
public:
  Merger(std::vector<Axis> &axes, std::vector<Repair> &repairs)
      : axes(axes), repairs(repairs), settled(axes.size()), stretches(axes.size())
  {
  }

  void run()
  {
    for (int i = 0; i < static_cast<int>(axes.size()); ++i)
      if (axes[i].parent < 0)
        enqueue_children(i);
    // The queue grows on the way.
    for (std::size_t k = 0; k < queue.size();)
    {
      const int lateral = queue[k++];
      if (settle(lateral))
        settled[axes[lateral].parent].emplace(axes[lateral].parent_s, lateral);
      enqueue_children(lateral);
    }
    for (std::size_t i = 0; i < axes.size(); ++i)
    {
      axes[i].children.clear();
      for (const auto &[s, child] : settled[i])
        axes[i].children.push_back(child);
      std::stable_sort(axes[i].merged_nodes.begin(), axes[i].merged_nodes.end(),
                       [](const MergedNode &a, const MergedNode &b) { return a.s < b.s; });
    }
    for (int i = 0; i < static_cast<int>(axes.size()); ++i)
      if (!stretches[i].empty())
        merge_sections(axes, i, stretches[i]);
  }

private:
  /// Only an axis that is settled hides others, so the long and thick ones go first.
  void enqueue_children(int parent)
  {
    const auto bulk = [this](int i)
    { return axes[i].polyline.length() * axes[i].polyline.points[1].radius; };
    const auto first =
        queue.insert(queue.end(), axes[parent].children.begin(), axes[parent].children.end());
    // In single precision, so that rounding seldom orders equal branches.
    std::stable_sort(first, queue.end(),
                     [&](int a, int b)
                     { return static_cast<float>(bulk(a)) > static_cast<float>(bulk(b)); });
  }

  /// The relative of a host that hides a point best, where the host itself no longer does.
  std::optional<Step> next_host(const Step &last) const
  {
    const spline::PolylinePoint &point = last.contact.point;
    // A relative that started further away would have been merged up to here.
    const double reach = min_companion_length * last.width();
    std::optional<Step> best;
    const auto consider = [&](int axis, double s)
    {
      if (axis == last.host)
        return;
      const Contact contact{point,
                            axes[axis].polyline.nearest(point.position, s - reach, s + reach)};
      if (contact.height() < (best ? best->contact.height() : exit_height))
        best = {axis, contact};
    };
    const auto consider_children = [&](int axis, double s)
    {
      const auto &children = settled[axis];
      const auto middle = children.lower_bound({s, 0});
      auto up = middle, down = middle;
      for (int k = 0; k < max_neighbours && up != children.end() && up->first < s + reach; ++k)
        consider((up++)->second, 0);
      for (int k = 0;
           k < max_neighbours && down != children.begin() && std::prev(down)->first > s - reach;
           ++k)
        consider((--down)->second, 0);
    };
    consider_children(last.host, last.contact.foot.s);
    if (const Axis &host = axes[last.host]; host.parent >= 0 && last.contact.foot.s < reach)
    {
      consider(host.parent, host.parent_s);
      consider_children(host.parent, host.parent_s);
    }
    return best;
  }

  /// Follows a lateral from its start until it is out of all its relatives, or ends.
  std::vector<Step> walk(const Axis &axis) const
  {
    const spline::Polyline &lateral = axis.polyline;
    std::vector<Step> steps;
    Step step{axis.parent, first_contact(lateral, axes[axis.parent].polyline, axis.parent_s)};
    for (;;)
    {
      if (step.contact.height() > exit_height)
        step = next_host(step).value_or(step);
      steps.push_back(step);
      if (step.contact.height() > exit_height || step.s() >= lateral.length())
        return steps;
      step.contact =
          step.contact.moved_to(lateral.at(step.contact.next_s()), axes[step.host].polyline);
    }
  }

  /// The arc length at which a companion starts to part from its last host.
  static double parting(const std::vector<Step> &steps, const spline::Polyline &lateral)
  {
    const Step &last = steps.back();
    const double earliest = last.s() - max_parting_length * last.width();
    if (last.contact.height() <= exit_height)
      return earliest;
    std::size_t k = steps.size() - 2;
    const auto rises_to = [&](const Step &step, const Step &before)
    {
      return (step.contact.height() - before.contact.height()) * step.contact.point.radius >
             min_parting_slope * (step.s() - before.s());
    };
    while (k > 0 && steps[k].s() > earliest && rises_to(steps[k], steps[k - 1]))
      --k;
    const double snap = snap_length * steps[k].contact.point.radius;
    const auto node = std::partition_point(lateral.points.begin(), lateral.points.end() - 1,
                                           [&](const spline::PolylinePoint &point)
                                           { return point.s < steps[k].s() - snap; });
    return node->s < std::min(steps[k].s() + snap, last.s()) ? node->s : steps[k].s();
  }

  /// Where a point on the hidden stretch of a lateral lies on its hosts.
  Place place_of(const spline::PolylinePoint &point, const std::vector<Step> &steps) const
  {
    const auto step = std::partition_point(steps.begin(), steps.end() - 1,
                                           [&](const Step &other) { return other.s() < point.s; });
    return {step->host, step->contact.moved_to(point, axes[step->host].polyline).foot.s};
  }

  /// Merges a lateral as far as it is a companion. Returns whether any of it is left.
  bool settle(int lateral)
  {
    Axis &axis = axes[lateral];
    const std::vector<Step> steps = walk(axis);
    const Step &last = steps.back();
    const spline::PolylinePoint &tip = axis.polyline.points.back();
    const bool is_whole = last.s() >= tip.s &&
                          (tip.position - axes[last.host].polyline.points.back().position).norm() <
                              same_tip * tip.radius;
    double widest = 0;
    for (const Step &step : steps)
      widest = std::max(widest, step.width());
    if (!is_whole && last.s() < min_companion_length * widest)
      return true;

    const double cut = is_whole ? tip.s : parting(steps, axis.polyline);
    const spline::PolylinePoint &first = axis.polyline.points[1];
    repairs.push_back({first.node, first.position, branch_merged, cut});
    hand_over_sections(steps, cut);
    hand_over_nodes(axis, steps, cut);
    for (const int child : axis.children)
      if (Axis &other = axes[child]; other.parent_s <= cut)
        start_at(other, place_of(axis.polyline.at(other.parent_s), steps));
      else
        other.parent_s -= cut;
    if (is_whole)
      return false;
    start_at(axis, place_of(axis.polyline.at(cut), steps));
    axis.polyline = axis.polyline.cut(cut, axis.polyline.length());
    axis.merged_length = cut;
    return true;
  }

  static void start_at(Axis &axis, const Place &place)
  {
    axis.parent = place.axis;
    axis.parent_s = place.s;
  }

  void hand_over_sections(const std::vector<Step> &steps, double cut)
  {
    for (std::size_t k = 0; k < steps.size() && steps[k].s() <= cut; ++k)
    {
      auto &of_host = stretches[steps[k].host];
      if (k == 0 || steps[k].host != steps[k - 1].host)
        of_host.emplace_back();
      of_host.back().push_back(steps[k].contact);
    }
  }

  void hand_over_nodes(Axis &axis, const std::vector<Step> &steps, double cut)
  {
    std::vector<MergedNode> nodes = std::exchange(axis.merged_nodes, {});
    // The first point is the parent's, and of several points on one edge the last is its node.
    const auto &points = axis.polyline.points;
    for (std::size_t k = 1; k < points.size() && points[k].s <= cut; ++k)
      if (k + 1 == points.size() || points[k + 1].node != points[k].node)
        nodes.push_back({points[k].node, points[k].s});
    for (const MergedNode &node : nodes)
      if (node.s <= cut)
      {
        const Place place = place_of(axis.polyline.at(node.s), steps);
        axes[place.axis].merged_nodes.push_back({node.node, place.s});
      }
      else
        axis.merged_nodes.push_back({node.node, node.s - cut});
  }

  std::vector<Axis> &axes;
  std::vector<Repair> &repairs;
  std::vector<int> queue;
  /// For each axis, the children that are settled, after the arc lengths at which they start.
  std::vector<std::set<std::pair<double, int>>> settled;
  /// For each axis, what has been merged into it.
  std::vector<std::vector<Stretch>> stretches;
};
} // namespace

void merge_companions(std::vector<Axis> &axes, std::vector<Repair> &repairs)
{
  Merger(axes, repairs).run();
}
} // namespace plant_diffusion::model
