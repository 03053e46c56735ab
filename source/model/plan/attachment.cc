#include "model/plan/attachment.h"
#include "model/plan/emergence.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the lateral, unless they name another. Its height is that of its
// centerline above the host's surface.

/// Below this height it is inside the host, and does not just graze it.
constexpr double inside_height = -0.2;
/// One that ends below this height is buried; one that ends nearer to the surface still shows.
constexpr double buried_height = -0.1;
/// After this length neither inside nor out it lies along the host, and is attached there.
constexpr double max_hugging_length = 6;

/// How many siblings on either side a lateral may carry; it keeps the search linear in time.
constexpr int max_siblings = 24;
/// Siblings that start further apart than this are taken not to run inside each other.
constexpr double sibling_reach = 3;
/// A lateral changes its host only if it comes out later by this much, which noise does not give.
constexpr double min_exit_gain = 0.3;
/// Nor does it take a host thinner than this, on which its graft would be a narrow neck.
constexpr double min_host_radius = 0.7;
/// Exits are ranked in this many steps a radius, so that rounding does not order equal branches.
constexpr double n_ranks_per_radius = 64;
/// A lateral's start is sought this much further from its foot than it can lie on a straight host.
constexpr double origin_margin = 2;

/// In radii of a host: the length that it needs beyond the foot of a lateral, for the patch.
constexpr double patch_room = 2;
/// In radii of a host: the free length that it needs in any case, and for each of its laterals,
/// of which several fit side by side.
constexpr double least_host_length = 1.5, length_per_lateral = 0.5;
/// A crowd of thin laterals needs less, since its host gets more lines around: this many of their
/// own radii for each, and `transition_length` radii of the host to lead there and back.
constexpr double length_per_thin_lateral = 2.5, transition_length = 2;
/// In radii of a host: a smaller lack is left to shorter patches, and is not worth a repair.
constexpr double min_extension = 0.1;
/// In radii of a host: a tip is extended along the chord of this length, which evens out noise.
constexpr double tip_chord = 2;

/// A buried lateral is a tip worth keeping, if only as a stub, where it is at least this many radii
/// of its parent long, and its host at most `max_kept_host_radius` times as thick.
constexpr double min_kept_length = 3.5, max_kept_host_radius = 2.5;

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
  Contact contact = first_contact(lateral, other, foot), before = contact;
  for (double last_inside = 0;;)
  {
    const auto &[p, q] = contact;
    const double height = contact.height();
    if (height > exit_height && p.s > 0)
    {
      const double t = (exit_height - before.height()) / (height - before.height());
      const Attachment between{host, before.point.s + t * (p.s - before.point.s),
                               before.foot.s + t * (q.s - before.foot.s)};
      return {between, false, false, q.radius};
    }
    if (height < inside_height)
      last_inside = p.s;
    const bool hugs = p.s > last_inside + max_hugging_length * p.radius;
    if (height > exit_height || hugs || p.s >= lateral.length())
      return {{host, p.s, q.s}, hugs, !hugs && height < buried_height, q.radius};
    before = contact;
    contact = before.moved_to(lateral.at(before.next_s()), other);
  }
}

/// Whether a meshed axis has enough free length from `s` on to carry a lateral.
bool has_room(const Axis &axis, double s)
{
  // Inside its own host an axis may be far thicker than where it is meshed.
  const double radius = axis.polyline.at(std::max(s, axis.attachment.anchor)).radius;
  const double from = std::max(axis.attachment.anchor + radius, s);
  return axis.is_meshed() && from + patch_room * radius <= axis.polyline.length();
}

/// The length that the patches of an axis's laterals take on it, where it has this radius.
double length_of_patches(const std::vector<Axis> &axes, const Axis &host, double radius)
{
  double plain = 0, refined = transition_length * radius;
  for (const int i : host.laterals)
  {
    const double own_radius = axes[i].polyline.at(axes[i].attachment.anchor).radius;
    plain += length_per_lateral * radius;
    refined += std::min(length_per_lateral * radius, length_per_thin_lateral * own_radius);
  }
  return std::min(plain, refined);
}

/// Lengthens an axis that is too short for the patches of all its laterals.
void extend_if_crowded(const std::vector<Axis> &axes, Axis &axis, std::vector<Repair> &repairs)
{
  const spline::PolylinePoint tip = axis.polyline.points.back();
  const double radius = axis.polyline.at(axis.attachment.anchor).radius;
  const double missing = axis.attachment.anchor + least_host_length * radius +
                         length_of_patches(axes, axis, radius) - tip.s;
  if (axis.laterals.empty() || missing < min_extension * radius)
    return;
  axis.polyline.append(tip.position +
                           missing * axis.polyline.direction(tip.s, tip_chord * tip.radius),
                       tip.radius, tip.node);
  repairs.push_back({tip.node, tip.position, "tip_extended", missing});
}

class Attacher
{
public:
  Attacher(std::vector<Axis> &axes, std::vector<Repair> &repairs)
      : axes(axes), repairs(repairs), last_attachment(axes.size())
  {
  }

  /// Those that come out first are attached first, and can then carry their siblings.
  void attach_children(int parent)
  {
    const std::vector<int> &children = axes[parent].children;
    std::vector<Exit> exits;
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    const auto rank = [&](int k)
    {
      const double s = exits[k].attachment.anchor;
      return Entry(std::round(n_ranks_per_radius * s / axes[children[k]].polyline.at(s).radius), k);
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
      attach(children[k], exits[k]);
      const Axis &attached = axes[children[k]];
      const double reach = sibling_reach * attached.polyline.at(attached.attachment.anchor).radius;
      for (const int step : {-1, 1})
        for (int i = k + step; i >= 0 && i < n && std::abs(i - k) <= max_siblings &&
                               std::abs(axes[children[i]].parent_s - attached.parent_s) < reach;
             i += step)
          if (!done[i] && try_host(children[i], children[k], 0, exits[i]))
            queue.push(rank(i));
    }
  }

private:
  /// Takes another host if the lateral stays inside it for longer and it can carry the lateral.
  bool try_host(int lateral, int host, double foot, Exit &best) const
  {
    if (!has_room(axes[host], 0))
      return false;
    const spline::Polyline &polyline = axes[lateral].polyline;
    const Exit exit = find_exit(polyline, axes, host, foot);
    const double radius = polyline.at(exit.attachment.anchor).radius;
    if (exit.hugs || exit.attachment.anchor < best.attachment.anchor + min_exit_gain * radius ||
        exit.host_radius < min_host_radius * radius ||
        !has_room(axes[host], exit.attachment.foot) ||
        exit.attachment.foot < axes[host].attachment.anchor)
      return false;
    best = exit;
    return true;
  }

  Exit exit_from_ancestors(int lateral) const
  {
    const Axis &axis = axes[lateral];
    Attachment on{axis.parent, 0, axis.parent_s};
    // The place on the next host is where the lateral starts, not where its parent comes out.
    const auto step_up = [&]
    {
      const Attachment &above = last_attachment[on.host];
      const double reach = std::abs(above.anchor - on.foot);
      const spline::PolylinePoint foot = axes[above.host].polyline.nearest(
          axis.polyline.points[0].position, above.foot - reach, above.foot + reach);
      on = {above.host, 0, foot.s};
    };
    while (axes[on.host].parent >= 0 && !has_room(axes[on.host], 0))
      step_up();
    Exit best = find_exit(axis.polyline, axes, on.host, on.foot);
    // A lateral may start where its parent is still inside its own host, and so on.
    while (on.foot < axes[on.host].attachment.anchor)
    {
      step_up();
      const Exit exit = find_exit(axis.polyline, axes, on.host, on.foot);
      if (best.attachment.foot < axes[best.attachment.host].attachment.anchor ||
          exit.attachment.anchor > best.attachment.anchor)
        best = exit;
    }
    return best;
  }

  void attach(int lateral, const Exit &exit)
  {
    Axis &axis = axes[lateral];
    last_attachment[lateral] = exit.attachment;
    const spline::PolylinePoint &tip = axis.polyline.points.back();
    const double parent_radius = axes[axis.parent].polyline.at(axis.parent_s).radius;
    if (exit.buried && (axis.merged_length + tip.s < min_kept_length * parent_radius ||
                        exit.host_radius > max_kept_host_radius * tip.radius))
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
  std::vector<Attachment> last_attachment;
};
} // namespace

void attach_axes(std::vector<Axis> &axes, std::vector<Repair> &repairs)
{
  Attacher attacher(axes, repairs);
  std::queue<int> open;
  for (int i = 0; i < static_cast<int>(axes.size()); ++i)
    if (axes[i].parent < 0)
      open.push(i);
  for (; !open.empty(); open.pop())
  {
    attacher.attach_children(open.front());
    for (const int child : axes[open.front()].children)
      open.push(child);
  }
  for (Axis &axis : axes)
    extend_if_crowded(axes, axis, repairs);
}

Attachment attachment_to_parent(const std::vector<Axis> &axes, int lateral)
{
  const Axis &axis = axes[lateral];
  return find_exit(axis.polyline, axes, axis.parent, axis.parent_s).attachment;
}

double origin_on_host(const std::vector<Axis> &axes, int lateral)
{
  const Axis &axis = axes[lateral];
  const Attachment &a = axis.attachment;
  if (a.host == axis.parent)
    return axis.parent_s;
  const spline::PolylinePoint &start = axis.polyline.points[0];
  const double reach = a.anchor + origin_margin * start.radius;
  return axes[a.host].polyline.nearest(start.position, a.foot - reach, a.foot + reach).s;
}
} // namespace plant_diffusion::model
