#include "model/plan/stems.h"

#include <algorithm>
#include <cmath>
#include <queue>

namespace plant_diffusion
{
namespace
{
/// A lateral has come out when its axis stands this many of its radii above the host's surface.
constexpr double exit_height = 0.7;
/// How many siblings on either side a lateral may carry; it keeps the search linear in time.
constexpr int max_siblings = 24;

/// How a lateral gets out of another stem.
struct Exit
{
  Attachment attachment;
  /// Whether it lies along the host without getting out or being inside.
  bool hugs = false;
  /// Whether it ends before its axis reaches the host's surface.
  bool buried = false;
  double host_radius = 0;
};

/// Walks along a lateral, starting near arc length `foot` of the host.
Exit find_exit(const Path &lateral, const std::vector<Stem> &stems, int host, double foot)
{
  const Path &other = stems[host].path;
  double s_before = 0, height_before = 0, last_inside = 0, radius = other.at(foot).radius;
  for (double s = 0;;)
  {
    const PathPoint p = lateral.at(s);
    const double window = 2 * (radius + p.radius) + p.s - s_before;
    const PathPoint q = other.nearest(p.position, foot - window, foot + window);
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

/// Whether a meshed stem has enough free length from `s` on to carry a lateral.
bool has_room(const Stem &stem, double s)
{
  const double from = std::max(stem.attachment.anchor + stem.path.at(s).radius, s);
  return stem.is_meshed() && from + 2 * stem.path.at(s).radius <= stem.path.length();
}

/// Lengthens a stem that is too short for the patches of all its guests.
void make_room(Stem &stem, std::vector<Repair> &repairs)
{
  const PathPoint tip = stem.path.points.back();
  const double radius = stem.path.at(stem.attachment.anchor).radius;
  const double missing = stem.attachment.anchor +
                         (1.5 + 0.5 * static_cast<double>(stem.guests.size())) * radius - tip.s;
  if (stem.guests.empty() || missing < 0.1 * radius)
    return;
  stem.path.append(tip.position + missing * stem.path.direction(tip.s, 2 * tip.radius), tip.radius,
                   tip.node);
  repairs.push_back({tip.node, tip.position, "tip_extended", missing});
}

class Attacher
{
public:
  Attacher(std::vector<Stem> &stems, std::vector<Repair> &repairs)
      : stems(stems), repairs(repairs), left_behind(stems.size())
  {
  }

  /// Those that come out first are attached first, and can then carry their siblings.
  void attach_children(int parent)
  {
    const std::vector<int> &children = stems[parent].children;
    std::vector<Exit> exits;
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    // Rounded, so that noise in the last digits does not order equal branches.
    const auto rank = [&](int k)
    {
      const double s = exits[k].attachment.anchor;
      return Entry(std::round(64 * s / stems[children[k]].path.at(s).radius), k);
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
      const Stem &settled = stems[children[k]];
      const double reach = 3 * settled.path.at(settled.attachment.anchor).radius;
      for (const int step : {-1, 1})
        for (int i = k + step; i >= 0 && i < n && std::abs(i - k) <= max_siblings &&
                               std::abs(stems[children[i]].parent_s - settled.parent_s) < reach;
             i += step)
          if (!done[i] && consider(children[i], children[k], 0, exits[i]))
            queue.push(rank(i));
    }
  }

private:
  /// Takes another host if the lateral stays inside it for longer and it can carry the lateral.
  bool consider(int lateral, int host, double foot, Exit &best) const
  {
    if (!has_room(stems[host], 0))
      return false;
    const Path &path = stems[lateral].path;
    const Exit exit = find_exit(path, stems, host, foot);
    const double radius = path.at(exit.attachment.anchor).radius;
    if (exit.hugs || exit.attachment.anchor < best.attachment.anchor + 0.3 * radius ||
        exit.host_radius < 0.7 * radius || !has_room(stems[host], exit.attachment.foot) ||
        exit.attachment.foot < stems[host].attachment.anchor)
      return false;
    best = exit;
    return true;
  }

  Exit exit_from_ancestors(int lateral) const
  {
    const Stem &stem = stems[lateral];
    Attachment on{stem.parent, 0, stem.parent_s};
    while (stems[on.host].parent >= 0 && !has_room(stems[on.host], 0))
      on = left_behind[on.host];
    Exit best = find_exit(stem.path, stems, on.host, on.foot);
    // A lateral may start where its parent is still inside the grandparent.
    const Attachment &above = stems[on.host].attachment;
    if (above.host >= 0 && on.foot < above.anchor)
    {
      const Exit exit = find_exit(stem.path, stems, above.host, above.foot);
      if (best.attachment.foot < above.anchor || exit.attachment.anchor > best.attachment.anchor)
        best = exit;
    }
    return best;
  }

  void settle(int lateral, const Exit &exit)
  {
    Stem &stem = stems[lateral];
    left_behind[lateral] = exit.attachment;
    const PathPoint &tip = stem.path.points.back();
    // A long branch as thick as its host is a tip worth keeping, even if only as a stub.
    const double fork_radius = stems[stem.parent].path.at(stem.parent_s).radius;
    if (exit.buried && (tip.s < 3.5 * fork_radius || exit.host_radius > 2.5 * tip.radius))
    {
      repairs.push_back({tip.node, tip.position, "buried_twig_dropped", tip.s});
      return;
    }
    stem.attachment = exit.attachment;
    stems[exit.attachment.host].guests.push_back(lateral);
  }

  std::vector<Stem> &stems;
  std::vector<Repair> &repairs;
  /// Where each stem was last inside a host, even if it is dropped.
  std::vector<Attachment> left_behind;
};
} // namespace

void attach_stems(std::vector<Stem> &stems, std::vector<Repair> &repairs)
{
  Attacher attacher(stems, repairs);
  for (int i = 0; i < static_cast<int>(stems.size()); ++i)
    attacher.attach_children(i);
  for (Stem &stem : stems)
    make_room(stem, repairs);
}

Attachment attachment_to_parent(const std::vector<Stem> &stems, int lateral)
{
  const Stem &stem = stems[lateral];
  return find_exit(stem.path, stems, stem.parent, stem.parent_s).attachment;
}
} // namespace plant_diffusion
