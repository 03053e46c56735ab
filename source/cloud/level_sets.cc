#include "level_sets.h"

#include "axes.h"
#include "quantile.h"

#include <map>
#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// Pieces of a level belong together if they meet within this many further levels. That closes
/// rings that holes in the scan have cut, and cannot join branches that have parted.
constexpr int n_levels_ahead = 2;

/// The node of the highest earlier level that the piece touches, and of those the one it touches
/// most; -1 for the first piece.
int find_parent(const std::vector<int> &piece, const Links &links, const std::vector<int> &levels,
                const std::vector<int> &node_of)
{
  std::map<int, std::pair<int, int>> merits;
  for (const int i : piece)
    for (const int j : links[i])
      if (node_of[j] >= 0)
      {
        auto &[level, n_links] = merits[node_of[j]];
        level = levels[j];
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

  Skeleton tree;
  for (const int seed : paths.order)
  {
    if (node_of[seed] >= 0)
      continue;
    const int level = levels[seed];
    const auto enter = [&](int i)
    {
      return levels[i] >= level && levels[i] <= level + n_levels_ahead &&
             std::exchange(seen[i], level) != level;
    };
    std::vector<int> piece = flood(links, seed, enter);
    piece.erase(
        std::remove_if(piece.begin(), piece.end(), [&](int i) { return levels[i] != level; }),
        piece.end());

    Vector3 center = points[seed];
    for (const int i : piece)
      center += (points[i] - points[seed]) / piece.size();
    std::vector<double> distances;
    distances.reserve(piece.size());
    for (const int i : piece)
      distances.push_back((points[i] - center).norm());

    // Sources that meet nowhere in the first level still share the root.
    const int parent = find_parent(piece, links, levels, node_of);
    const int node = append_node(tree, tree.nodes.empty() ? -1 : std::max(parent, 0), center,
                                 std::max(quantile(distances, 0.5), 0.2 * width));
    for (const int i : piece)
      node_of[i] = node;
  }
  return tree;
}
} // namespace plant_diffusion::cloud
