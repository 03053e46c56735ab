#include "model/plan/attachment.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace plant_diffusion::model
{
namespace
{
/// A lateral has come out when its centerline stands this many of its radii above the host's
/// surface.
constexpr double exit_height = 0.7;
/// How many siblings on either side a lateral may carry; it keeps the search linear in time.
constexpr int max_siblings = 24;

/// How a lateral gets out of another axis.
struct Exit
{
  Attachment attachment;
  /// Whether it lies along the host without getting out or being inside.
  bool hugs = false;
  /// Whether it ends before its centerline reaches the host's surface.
  bool buried = false;
  double host_radius = 0;
};

/// Walks along a lateral, starting near arc length `foot` of the host.
Exit find_exit(const spline::Polyline &lateral, const std::vector<Axis> &axes, int host,
               double foot)
{
  const spline::Polyline &other = axes[host].polyline;
  double s_before = 0, height_before = 0, last_inside = 0, radius = other.at(foot).radius;
  for (double s = 0;;)
  {
    const spline::PolylinePoint p = lateral.at(s);
    const double window = 2 * (radius + p.radius) + p.s - s_before;
    const spline::PolylinePoint q = other.nearest(p.position, foot - window, foot + window);
    const double height = ((p.position - q.position).norm() - q.radius) / p.radius;
    if (height > exit_height && s > 0)
    {
      const double t = (exit_height - height_before) / (height - height_before);
      return {
          {host, s_before + t * (p.s - s_before), foot + t * (q.s - foot)}, false, false, q.radius};
    }
    if (height < -0.2)
      last_inside = p.s;
    const bool hugs = p.s > last_inside + 6 * p.radius;
    if (height > exit_height || hugs || s >= lateral.length())
      return {{host, p.s, q.s}, hugs, !hugs && height < -0.1, q.radius};
    s_before = p.s;
    height_before = height;
    foot = q.s;
    radius = q.radius;
    s = p.s + p.radius * std::max(0.35, 0.5 * (exit_height - height));
  }
}

/// Whether a meshed axis has enough free length from `s` on to carry a lateral.
bool has_room(const Axis &axis, double s)
{
  const double from = std::max(axis.attachment.anchor + axis.polyline.at(s).radius, s);
  return axis.is_meshed() && from + 2 * axis.polyline.at(s).radius <= axis.polyline.length();
}

/// Lengthens an axis that is too short for the patches of all its laterals.
void make_room(Axis &axis, std::vector<Repair> &repairs)
{
  const spline::PolylinePoint tip = axis.polyline.points.back();
  const double radius = axis.polyline.at(axis.attachment.anchor).radius;
  const double missing = axis.attachment.anchor +
                         (1.5 + 0.5 * static_cast<double>(axis.laterals.size())) * radius - tip.s;
  if (axis.laterals.empty() || missing < 0.1 * radius)
    return;
  axis.polyline.append(tip.position + missing * axis.polyline.direction(tip.s, 2 * tip.radius),
                       tip.radius, tip.node);
  repairs.push_back({tip.node, tip.position, "tip_extended", missing});
}

class Attacher
{
public:
  Attacher(std::vector<Axis> &axes, std::vector<Repair> &repairs)
      : axes(axes), repairs(repairs), left_behind(axes.size())
  {
  }

  /// Those that come out first are attached first, and can then carry their siblings.
  void attach_children(int parent)
  {
    const std::vector<int> &children = axes[parent].children;
    std::vector<Exit> exits;
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    // Rounded, so that noise in the last digits does not order equal branches.
    const auto rank = [&](int k)
    {
      const double s = exits[k].attachment.anchor;
      return Entry(std::round(64 * s / axes[children[k]].polyline.at(s).radius), k);
    };
    const int n = static_cast<int>(children.size());
    for (int k = 0; k < n; ++k)
    {
      exits.push_back(exit_from_ancestors(children[k]));
      queue.push(rank(k));
    }
    std::vector<bool> done(n, false);
    while (!queue.empty())
    {
      const Entry entry = queue.top();
      queue.pop();
      const int k = entry.second;
      if (done[k] || entry != rank(k))
        continue;
      done[k] = true;
      settle(children[k], exits[k]);
      const Axis &settled = axes[children[k]];
      const double reach = 3 * settled.polyline.at(settled.attachment.anchor).radius;
      for (const int step : {-1, 1})
        for (int i = k + step; i >= 0 && i < n && std::abs(i - k) <= max_siblings &&
                               std::abs(axes[children[i]].parent_s - settled.parent_s) < reach;
             i += step)
          if (!done[i] && consider(children[i], children[k], 0, exits[i]))
            queue.push(rank(i));
    }
  }

private:
  /// Takes another host if the lateral stays inside it for longer and it can carry the lateral.
  bool consider(int lateral, int host, double foot, Exit &best) const
  {
    if (!has_room(axes[host], 0))
      return false;
    const spline::Polyline &polyline = axes[lateral].polyline;
    const Exit exit = find_exit(polyline, axes, host, foot);
    const double radius = polyline.at(exit.attachment.anchor).radius;
    if (exit.hugs || exit.attachment.anchor < best.attachment.anchor + 0.3 * radius ||
        exit.host_radius < 0.7 * radius || !has_room(axes[host], exit.attachment.foot) ||
        exit.attachment.foot < axes[host].attachment.anchor)
      return false;
    best = exit;
    return true;
  }

  Exit exit_from_ancestors(int lateral) const
  {
    const Axis &axis = axes[lateral];
    Attachment on{axis.parent, 0, axis.parent_s};
    while (axes[on.host].parent >= 0 && !has_room(axes[on.host], 0))
      on = left_behind[on.host];
    Exit best = find_exit(axis.polyline, axes, on.host, on.foot);
    // A lateral may start where its parent is still inside the grandparent.
    const Attachment &above = axes[on.host].attachment;
    if (above.host >= 0 && on.foot < above.anchor)
    {
      const Exit exit = find_exit(axis.polyline, axes, above.host, above.foot);
      if (best.attachment.foot < above.anchor || exit.attachment.anchor > best.attachment.anchor)
        best = exit;
    }
    return best;
  }

  void settle(int lateral, const Exit &exit)
  {
    Axis &axis = axes[lateral];
    left_behind[lateral] = exit.attachment;
    const spline::PolylinePoint &tip = axis.polyline.points.back();
    // A long branch as thick as its host is a tip worth keeping, even if only as a stub.
    const double fork_radius = axes[axis.parent].polyline.at(axis.parent_s).radius;
    if (exit.buried && (tip.s < 3.5 * fork_radius || exit.host_radius > 2.5 * tip.radius))
    {
      repairs.push_back({tip.node, tip.position, "buried_twig_dropped", tip.s});
      return;
    }
    axis.attachment = exit.attachment;
    axes[exit.attachment.host].laterals.push_back(lateral);
  }

  std::vector<Axis> &axes;
  std::vector<Repair> &repairs;
  /// Where each axis was last inside a host, even if it is dropped.
  std::vector<Attachment> left_behind;
};
} // namespace

void attach_axes(std::vector<Axis> &axes, std::vector<Repair> &repairs)
{
  Attacher attacher(axes, repairs);
  for (int i = 0; i < static_cast<int>(axes.size()); ++i)
    attacher.attach_children(i);
  for (Axis &axis : axes)
    make_room(axis, repairs);
}

Attachment attachment_to_parent(const std::vector<Axis> &axes, int lateral)
{
  const Axis &axis = axes[lateral];
  return find_exit(axis.polyline, axes, axis.parent, axis.parent_s).attachment;
}
} // namespace plant_diffusion::model
