#include "cloud/trace/plant_base.h"

#include <algorithm>
#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// The first height that is tried, in spacings: one level, which is the least that holds a ring.
constexpr double min_height = 2;

/// The last, as a share of the cloud's diagonal. Higher up, the base would take in the crown.
constexpr double max_height_share = 0.2;

/// A whole stem has twice the points at twice the height. A fragment of its rim gains hardly any,
/// or many at once where it meets the rest. These bounds leave room for an uneven scan.
constexpr double min_growth = 1.4, max_growth = 3;

/// How far the base may reach sideways from its lowest point, in heights. A wider one is a stem
/// that is cut aslant and not yet whole, or one that lies flat.
constexpr double max_width = 2;
} // namespace

std::vector<Nearest> find_base(const Scan &scan, const std::vector<int> &plant, const Vector3 &up)
{
  const auto &points = scan.thinned.points;
  const auto height = [&](int i) { return up.dot(points[i] - points[0]); };
  const int lowest = *std::min_element(plant.begin(), plant.end(),
                                       [&](int a, int b) { return height(a) < height(b); });
  const auto base_below = [&](double top)
  {
    std::vector<char> seen(points.size(), 0);
    const auto enter = [&](int i)
    { return height(i) < height(lowest) + top && !std::exchange(seen[i], 1); };
    std::vector<Nearest> base;
    for (const int i : flood(scan.links, lowest, enter))
      base.push_back({i, height(i) - height(lowest)});
    return base;
  };
  for (double top = min_height * scan.spacing; top < max_height_share * extent(points); top *= 2)
  {
    std::vector<Nearest> base = base_below(top);
    const double growth = static_cast<double>(base_below(2 * top).size()) / base.size();
    const auto is_near = [&](const Nearest &point)
    { return cross(points[point.object] - points[lowest], up).norm() < max_width * top; };
    if (growth > min_growth && growth < max_growth &&
        std::all_of(base.begin(), base.end(), is_near))
      return base;
  }
  return base_below(min_height * scan.spacing);
}
} // namespace plant_diffusion::cloud
