#include "cloud/scan.h"

#include "cloud/quantile.h"

#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// Beyond this many points the default resolution is made coarser.
constexpr std::size_t n_most_points = 500'000;
} // namespace

Scan link_scan(ThinCloud thinned)
{
  const double spacing = std::max(typical_distance(thinned.points, 4), thinned.resolution);
  Links links = link_neighbors(thinned.points, 2.5 * spacing);
  return {std::move(thinned), spacing, std::move(links)};
}

Scan link_at_default_resolution(const std::vector<Vector3> &cloud)
{
  ThinCloud thinned = thin(cloud, 0.5 * typical_distance(thin(cloud, 0).points, 1));
  while (thinned.points.size() > n_most_points)
    thinned =
        thin(cloud, 1.1 * thinned.resolution *
                        std::sqrt(static_cast<double>(thinned.points.size()) / n_most_points));
  Scan scan = link_scan(std::move(thinned));
  // One step more than just joins the scan lines links them all along.
  bool was_broken = false;
  for (int i = 0; i < 7; ++i)
  {
    const bool is_broken = 5 * connected_parts(scan.links)[0].size() < scan.links.size();
    if (!std::exchange(was_broken, is_broken) && !is_broken)
      break;
    scan = link_scan(thin(cloud, 1.5 * scan.thinned.resolution));
  }
  return scan;
}

std::vector<Nearest> find_base(const Scan &scan, const std::vector<int> &plant, const Vector3 &up)
{
  const auto &points = scan.thinned.points;
  const auto height = [&](int i) { return up.dot(points[i] - points[0]); };
  const int lowest = *std::min_element(plant.begin(), plant.end(),
                                       [&](int a, int b) { return height(a) < height(b); });
  const auto foot_below = [&](double top)
  {
    std::vector<char> seen(points.size(), 0);
    const auto enter = [&](int i)
    { return height(i) < height(lowest) + top && !std::exchange(seen[i], 1); };
    std::vector<Nearest> foot;
    for (const int i : flood(scan.links, lowest, enter))
      foot.push_back({i, height(i) - height(lowest)});
    return foot;
  };
  for (double top = 2 * scan.spacing; top < 0.2 * extent(points); top *= 2)
  {
    // A whole stem has twice the points at twice the height; a fragment of its rim has not.
    std::vector<Nearest> foot = foot_below(top);
    const double growth = static_cast<double>(foot_below(2 * top).size()) / foot.size();
    const auto is_near = [&](const Nearest &point)
    { return cross(points[point.object] - points[lowest], up).norm() < 2 * top; };
    if (growth > 1.4 && growth < 3 && std::all_of(foot.begin(), foot.end(), is_near))
      return foot;
  }
  return foot_below(2 * scan.spacing);
}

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
