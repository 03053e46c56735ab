#include "formats/draft/root_choice.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// A lower ratio of radii could be noise, or a stem that swells above its foot.
constexpr double clearly_thicker = 1.5;
/// A base has at least this share of the largest radius. Where no end has, as in a root crown
/// without its stem, the thickest end is just another tip.
constexpr double min_base_share = 0.5;
/// The cosine of 45 degrees, within which a stem rises from its base.
constexpr double min_rise = 0.7;
/// Shares of the plant's height. A foot lies in the lower half. To be taken without being both
/// central and the start of the edges, it must lie in the lowest quarter.
constexpr double max_foot_level = 0.5, max_doubtful_foot_level = 0.25;
/// Of the plant's height. A shorter upright end is a twig, unless the edges start there.
constexpr double min_stem_share = 0.1;

double radius_at(const SkeletonDraft &draft, const Neighbors &neighbors, int node)
{
  double radius = draft.nodes[node].radius;
  for (std::size_t a = neighbors.first[node]; a < neighbors.first[node + 1]; ++a)
    radius = std::max(radius, neighbors.arcs[a].radius);
  return radius;
}

/// The nodes along an arc and on to the next junction or end. The arc starts at one of these too.
std::vector<int> branch_along(const Neighbors &neighbors, std::size_t arc)
{
  std::vector<int> path = {neighbors.arcs[arc].from, neighbors.arcs[arc].to};
  while (neighbors.degree(path.back()) == 2)
  {
    const Neighbors::Arc *arcs = &neighbors.arcs[neighbors.first[path.back()]];
    path.push_back(arcs[0].to == path[path.size() - 2] ? arcs[1].to : arcs[0].to);
  }
  return path;
}

std::vector<int> branch_from(const Neighbors &neighbors, int end)
{
  return branch_along(neighbors, neighbors.first[end]);
}

/// The harmonic mean of the radius over the outer half of an end's branch, so that a fruit on a
/// thin stalk is no thick end. It is 0 if a radius is unknown.
double end_radius(const SkeletonDraft &draft, const Neighbors &neighbors, int end)
{
  const std::vector<int> path = branch_from(neighbors, end);
  const auto step = [&](std::size_t k)
  { return (draft.nodes[path[k + 1]].position - draft.nodes[path[k]].position).norm(); };
  double length = 0, covered = 0, n_radii = 0;
  for (std::size_t k = 0; k + 1 < path.size(); ++k)
    length += step(k);
  for (std::size_t k = 0; k + 1 < path.size() && 2 * covered < length; ++k)
  {
    const double radius = radius_at(draft, neighbors, path[k]);
    if (radius == 0)
      return 0;
    covered += step(k);
    n_radii += step(k) / radius;
  }
  return n_radii > 0 ? covered / n_radii : 0;
}

/// The lowest of the thick ends if the lowest node is clearly thinner, or else -1.
int thick_end(const SkeletonDraft &draft, const Neighbors &neighbors,
              const std::vector<int> &members)
{
  std::vector<std::pair<int, double>> ends;
  double largest = 0, thickest_end = 0;
  for (const int node : members)
  {
    largest = std::max(largest, radius_at(draft, neighbors, node));
    if (neighbors.degree(node) == 1)
    {
      ends.emplace_back(node, end_radius(draft, neighbors, node));
      thickest_end = std::max(thickest_end, ends.back().second);
    }
  }
  const int lowest = members[0];
  const double own =
      neighbors.degree(lowest) == 1 ? ends[0].second : radius_at(draft, neighbors, lowest);
  if (own == 0 || clearly_thicker * own >= thickest_end || thickest_end < min_base_share * largest)
    return -1;
  return std::find_if(ends.begin(), ends.end(),
                      [&](const auto &end) { return clearly_thicker * end.second >= thickest_end; })
      ->first;
}

/// Tells the foot of a stem from the tip of a hanging branch, by the shape of their component.
class Stance
{
public:
  Stance(const SkeletonDraft &draft, const Neighbors &neighbors, const std::vector<int> &members)
      : draft(draft), neighbors(neighbors), members(members), lowest(members[0]),
        up(draft.options.up.normalized()), height(rise(lowest, members.back()))
  {
    for (const int node : members)
      center += at(node) / members.size();
  }

  /// Whether a stem rises from this end, which is low and no thinner than the lowest node.
  bool is_foot(int end) const
  {
    return end != lowest && neighbors.degree(end) == 1 && lies_below(end, max_foot_level) &&
           radius_at(draft, neighbors, end) >= radius_at(draft, neighbors, lowest) &&
           stem_of(end).normalized().dot(up) >= min_rise;
  }

  bool lies_below(int node, double level) const { return rise(lowest, node) < level * height; }

  /// Than the lowest node. The two ends of a plant without a junction are alike in this.
  bool is_more_central(int end) const
  {
    return !is_unbranched(end) && off_center(end) < off_center(lowest);
  }

  /// The most central foot of a tall stem, if it is more so than the lowest node; or else -1.
  int central_foot() const
  {
    int best = lowest;
    for (const int node : members)
      if (off_center(node) < off_center(best) && is_foot(node) && is_more_central(node) &&
          stem_of(node).dot(up) >= min_stem_share * height)
        best = node;
    return best == lowest ? -1 : best;
  }

  /// Whether the lowest node hangs from its junction, while this foot's stem goes on through its
  /// own. Without a junction, whether it is the more upright end.
  bool stands_better(int foot) const
  {
    if (neighbors.degree(lowest) != 1)
      return false;
    if (is_unbranched(foot))
      return stem_of(foot).normalized().dot(up) > stem_of(lowest).normalized().dot(up);
    return goes_on(foot) && !goes_on(lowest);
  }

private:
  const Vector3 &at(int node) const { return draft.nodes[node].position; }
  double rise(int from, int to) const { return (at(to) - at(from)).dot(up); }

  double off_center(int node) const
  {
    const Vector3 offset = at(node) - center;
    return (offset - offset.dot(up) * up).norm();
  }

  bool is_unbranched(int end) const
  {
    return neighbors.degree(branch_from(neighbors, end).back()) == 1;
  }

  /// The chord from an end to its junction or, without one, to half the way up.
  Vector3 stem_of(int end) const
  {
    const std::vector<int> path = branch_from(neighbors, end);
    if (neighbors.degree(path.back()) > 1)
      return at(path.back()) - at(end);
    return at(*std::find_if(path.begin(), path.end() - 1,
                            [&](int node)
                            { return 2 * rise(end, node) >= rise(end, members.back()); })) -
           at(end);
  }

  /// Whether the last third of this end's branch rises to its junction, and another rises from
  /// there.
  bool goes_on(int end) const
  {
    const auto rises = [&](int from, int to)
    { return (at(to) - at(from)).normalized().dot(up) >= min_rise; };
    const std::vector<int> path = branch_from(neighbors, end);
    const int fork = path.back();
    if (!rises(path[2 * (path.size() - 1) / 3], fork))
      return false;
    for (std::size_t a = neighbors.first[fork]; a < neighbors.first[fork + 1]; ++a)
      if (rises(fork, branch_along(neighbors, a).back()))
        return true;
    return false;
  }

  const SkeletonDraft &draft;
  const Neighbors &neighbors;
  const std::vector<int> &members;
  int lowest;
  Vector3 up, center = Vector3::Zero();
  double height;
};
} // namespace

RootChoice choose_root(const SkeletonDraft &draft, const Neighbors &neighbors,
                       const std::vector<int> &members, const std::vector<bool> &sources)
{
  const Stance stance(draft, neighbors, members);
  const auto found =
      std::find_if(members.begin(), members.end(),
                   [&](int node) { return sources[node] && neighbors.degree(node) == 1; });
  const int lowest = members[0], source = found == members.end() ? -1 : *found;
  const int thick = thick_end(draft, neighbors, members), central = stance.central_foot();
  const auto outdoes_lowest = [&](int foot)
  { return stance.lies_below(foot, max_doubtful_foot_level) && stance.stands_better(foot); };

  // A file may list its edges from any tip, and a hanging tip may be central, so one sign alone
  // only raises a doubt.
  RootChoice choice{lowest, lowest};
  if (thick >= 0)
    choice = {thick, lowest, "it is clearly thicker"};
  else if (source >= 0 && stance.is_foot(source) &&
           (stance.is_more_central(source) || outdoes_lowest(source)))
    choice = {source, lowest, "it is the foot of an upright stem from or to which all edges lead"};
  else if (central >= 0 && source != lowest && outdoes_lowest(central))
    choice = {central, lowest, "it is the foot of an upright stem and more central"};

  if (source >= 0 && source != choice.root)
  {
    choice.rival = source;
    choice.rival_reason = "is the end from or to which all edges lead";
  }
  else if (central >= 0 && choice.root == lowest)
  {
    choice.rival = central;
    choice.rival_reason = "is the foot of an upright stem and more central";
  }
  return choice;
}
} // namespace plant_diffusion::formats
