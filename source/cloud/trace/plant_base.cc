#include "cloud/trace/plant_base.h"

#include <algorithm>
#include <utility>

namespace plant_diffusion::cloud
{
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
} // namespace plant_diffusion::cloud
