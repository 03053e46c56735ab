#include "cloud/trace/cloud_kind.h"
#include "cloud/geometry/quantile.h"

namespace plant_diffusion::cloud
{
namespace
{
/// On curves the median turn from one edge of the tree to the next has at least this cosine: 41
/// degrees. That allows for noise, while on a surface the next point may lie in any direction.
constexpr double min_straightness = 0.75;

/// Linked points lie on different curves if more steps than this part them in the tree. It is well
/// above the ten neighbours that a point links along its own curve.
constexpr int max_near_steps = 16;

/// The share of points that may have such a link. Curves have them only where twigs pass each
/// other, scan lines nearly everywhere.
constexpr double max_share_beside = 0.4;

double median_turn_cosine(const std::vector<Vector3> &points, const Paths &tree)
{
  std::vector<double> cosines;
  for (const int i : tree.order)
    if (const int p = tree.parent[i]; p >= 0)
      if (const int q = tree.parent[p]; q >= 0)
        cosines.push_back(
            (points[i] - points[p]).normalized().dot((points[p] - points[q]).normalized()));
  return median(std::move(cosines));
}

/// The number of points that are linked to one which is far away in the tree.
std::size_t count_points_beside_others(const Links &links, const Paths &tree)
{
  std::vector<int> depth(links.size(), 0);
  for (const int i : tree.order)
    if (const int p = tree.parent[i]; p >= 0)
      depth[i] = depth[p] + 1;

  const auto are_far_in_tree = [&](int a, int b)
  {
    for (int step = 0; step < max_near_steps && a != b; ++step)
    {
      int &deeper = depth[a] > depth[b] ? a : b;
      deeper = tree.parent[deeper];
    }
    return a != b;
  };
  std::size_t n_beside = 0;
  for (const int i : tree.order)
    if (std::any_of(links[i].begin(), links[i].end(), [&](int j) { return are_far_in_tree(i, j); }))
      ++n_beside;
  return n_beside;
}
} // namespace

bool lies_on_curves(const Scan &scan, const Paths &tree)
{
  if (median_turn_cosine(scan.thinned.points, tree) < min_straightness)
    return false;
  const double n_beside = count_points_beside_others(scan.links, tree);
  return n_beside / tree.order.size() < max_share_beside;
}
} // namespace plant_diffusion::cloud
