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

double radius_at(const SkeletonDraft &draft, const Neighbors &neighbors, int node)
{
  double radius = draft.nodes[node].radius;
  for (std::size_t a = neighbors.first[node]; a < neighbors.first[node + 1]; ++a)
    radius = std::max(radius, neighbors.arcs[a].radius);
  return radius;
}

/// The nodes from an end to the first junction or the other end.
std::vector<int> branch_from(const Neighbors &neighbors, int end)
{
  std::vector<int> path = {end, neighbors.arcs[neighbors.first[end]].to};
  while (neighbors.degree(path.back()) == 2)
  {
    const Neighbors::Arc *arcs = &neighbors.arcs[neighbors.first[path.back()]];
    path.push_back(arcs[0].to == path[path.size() - 2] ? arcs[1].to : arcs[0].to);
  }
  return path;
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

/// The end that all edges lead away from, or else -1. A file may list its edges from any tip, so
/// the end must also stand as a stem does: low, upright, and more central than the lowest node.
int leading_end(const SkeletonDraft &draft, const Neighbors &neighbors,
                const std::vector<int> &members, const std::vector<bool> &sources)
{
  const auto source =
      std::find_if(members.begin(), members.end(), [&](int node) { return sources[node]; });
  if (source == members.end() || neighbors.degree(*source) != 1)
    return -1;
  const Vector3 up = draft.options.up.normalized();
  const auto at = [&](int node) -> const Vector3 & { return draft.nodes[node].position; };
  Vector3 center = Vector3::Zero();
  for (const int node : members)
    center += at(node) / members.size();
  const auto off_center = [&](int node)
  { return (at(node) - center - (at(node) - center).dot(up) * up).norm(); };
  const int fork = branch_from(neighbors, *source).back();
  const bool stands = neighbors.degree(fork) > 2 &&
                      (at(fork) - at(*source)).normalized().dot(up) >= min_rise &&
                      (2 * at(*source) - at(members[0]) - at(members.back())).dot(up) < 0 &&
                      off_center(*source) < off_center(members[0]);
  return stands ? *source : -1;
}
} // namespace

RootChoice choose_root(const SkeletonDraft &draft, const Neighbors &neighbors,
                       const std::vector<int> &members, const std::vector<bool> &sources)
{
  const int lowest = members[0];
  if (const int end = thick_end(draft, neighbors, members); end >= 0)
    return {end, lowest, "it is clearly thicker"};
  if (const int end = leading_end(draft, neighbors, members, sources);
      end >= 0 && radius_at(draft, neighbors, end) >= radius_at(draft, neighbors, lowest))
    return {end, lowest, "it is the foot of an upright stem from which all edges lead away"};
  return {lowest, lowest, nullptr};
}
} // namespace plant_diffusion::formats
