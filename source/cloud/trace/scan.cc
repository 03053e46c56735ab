#include "cloud/trace/scan.h"

#include <cmath>
#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// Beyond this many points the default resolution is made coarser.
constexpr std::size_t n_most_points = 500'000;
} // namespace

std::vector<Vector3> points_at(const std::vector<Vector3> &points, const std::vector<int> &indices)
{
  std::vector<Vector3> result;
  result.reserve(indices.size());
  for (const int i : indices)
    result.push_back(points[i]);
  return result;
}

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
} // namespace plant_diffusion::cloud
