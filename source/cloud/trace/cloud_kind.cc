#include "cloud/trace/cloud_kind.h"
#include "cloud/geometry/quantile.h"

namespace plant_diffusion::cloud
{
bool lies_on_curves(const Scan &scan, const Paths &tree)
{
  constexpr int n_near_steps = 16;
  const auto &points = scan.thinned.points;
  std::vector<int> level(points.size(), 0);
  std::vector<double> cosines;
  for (const int i : tree.order)
    if (const int p = tree.parent[i]; p >= 0)
    {
      level[i] = level[p] + 1;
      if (const int q = tree.parent[p]; q >= 0)
        cosines.push_back(
            (points[i] - points[p]).normalized().dot((points[p] - points[q]).normalized()));
    }
  if (quantile(cosines, 0.5) < 0.75)
    return false;

  std::size_t n_beside = 0;
  for (const int i : tree.order)
  {
    const auto is_far_in_tree = [&](int j)
    {
      int a = i;
      for (int step = 0; step < n_near_steps && a != j; ++step)
      {
        int &deeper = level[a] > level[j] ? a : j;
        deeper = tree.parent[deeper];
      }
      return a != j;
    };
    n_beside += std::any_of(scan.links[i].begin(), scan.links[i].end(), is_far_in_tree);
  }
  return 5 * n_beside < 2 * tree.order.size();
}
} // namespace plant_diffusion::cloud
