#include "cloud/trace/level_sets.h"

#include "cloud/geometry/axes.h"
#include "cloud/geometry/quantile.h"

#include <map>
#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// Fragments of a cluster belong together if they meet within this many times its thickness. That
/// closes rings that holes in the scan have cut, and cannot join branches that have parted.
constexpr int n_ahead = 3;

/// A cluster is a ring if the lower quartile of the distances from its centre is above this share
/// of the upper. That is 1 on a circle, 0.58 on a filled disc and 0.33 on a line.
constexpr double min_ring_evenness = 0.7;

/// A cluster is made twice as thick while its radius is above this share of the new thickness,
/// since a thin ring around a thick stem breaks too easily. Thicker ones would blur the junctions.
constexpr double min_radius_per_thickness = 0.7;

/// The thickest cluster, in levels. It bounds the search in a crown, which is wide but no ring.
constexpr int max_thickness = 16;

/// The least radius, in widths of a level. A cluster of one point measures 0, but pruning and
/// the fits take their lengths in radii.
constexpr double min_radius = 0.2;

/// Connected points of one or more levels.
struct Cluster
{
  std::vector<int> members;
  Vector3 center;
  /// The median distance from the centre.
  double radius;
  /// Whether most members lie at about that distance.
  bool is_ring;
};

Cluster measure_cluster(std::vector<int> members, const std::vector<Vector3> &points)
{
  Vector3 center = points[members[0]];
  for (const int i : members)
    center += (points[i] - points[members[0]]) / members.size();
  std::vector<double> distances;
  distances.reserve(members.size());
  for (const int i : members)
    distances.push_back((points[i] - center).norm());
  return {std::move(members), center, median(distances),
          quantile(distances, lower_quartile_share) >
              min_ring_evenness * quantile(distances, upper_quartile_share)};
}

/// The node of the highest earlier level that the cluster touches, and of those the one it touches
/// most; -1 for the first cluster.
int find_parent(const std::vector<int> &cluster, const Links &links, const std::vector<int> &levels,
                const std::vector<int> &node_of)
{
  std::map<int, std::pair<int, int>> merits;
  for (const int i : cluster)
    for (const int j : links[i])
      if (node_of[j] >= 0)
      {
        auto &[level, n_links] = merits[node_of[j]];
        level = std::max(level, levels[j]);
        ++n_links;
      }
  const auto best =
      std::max_element(merits.begin(), merits.end(),
                       [](const auto &a, const auto &b) { return a.second < b.second; });
  return best == merits.end() ? -1 : best->first;
}
} // namespace

Skeleton level_set_tree(const Links &links, const std::vector<Vector3> &points, const Paths &paths,
                        double width)
{
  std::vector<int> levels(points.size(), -1), node_of(points.size(), -1), seen(points.size(), -1);
  for (const int i : paths.order)
    levels[i] = static_cast<int>(paths.distance[i] / width);

  int n_searches = 0;
  const auto cluster_at = [&](int seed, int thickness)
  {
    const auto enter = [&, search = n_searches++](int i)
    {
      return node_of[i] < 0 && levels[i] < levels[seed] + n_ahead * thickness &&
             std::exchange(seen[i], search) != search;
    };
    const auto is_ahead = [&](int i) { return levels[i] >= levels[seed] + thickness; };
    std::vector<int> members = flood(links, seed, enter);
    members.erase(std::remove_if(members.begin(), members.end(), is_ahead), members.end());
    return measure_cluster(std::move(members), points);
  };

  Skeleton tree;
  for (const int seed : paths.order)
  {
    if (node_of[seed] >= 0)
      continue;
    Cluster cluster = cluster_at(seed, 1), thicker = cluster;
    for (int thickness = 2; thickness <= max_thickness &&
                            thicker.radius > min_radius_per_thickness * thickness * width;
         thickness *= 2)
      if (thicker = cluster_at(seed, thickness); thicker.is_ring)
        cluster = thicker;

    // A cluster of the base that touches no earlier one hangs from the root.
    const int parent = find_parent(cluster.members, links, levels, node_of);
    const int node = append_node(tree, tree.nodes.empty() ? -1 : std::max(parent, 0),
                                 cluster.center, std::max(cluster.radius, min_radius * width));
    for (const int i : cluster.members)
      node_of[i] = node;
  }
  return tree;
}
} // namespace plant_diffusion::cloud
