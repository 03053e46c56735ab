#include "cloud/trace/scan.h"

#include <cmath>
#include <utility>

namespace plant_diffusion::cloud
{
namespace
{
/// The spacing is the distance to this neighbour. On a surface four neighbours surround a point,
/// where the first tells only of the direction in which the scan is densest.
constexpr int spacing_neighbor = 4;

/// The longest link, in spacings. More holds the sparse places of a scan together, and links twigs
/// that only pass each other.
constexpr double link_reach = 2.5;

/// The finest default resolution, as a share of the distance between neighbours. It merges the
/// points of overlapping scans and few others.
constexpr double finest_resolution = 0.5;

/// Beyond this many points the default resolution is made coarser, which trades the finest twigs
/// against time and memory.
constexpr std::size_t max_points = 500'000;

/// The points of a surface fall with the square of the resolution, those of thin twigs more slowly.
/// This margin on each step keeps the count from creeping down to `max_points`.
constexpr double thinning_margin = 1.1;

/// A scan whose largest component has less than one in this many points has fallen apart. A sound
/// scan may have most of its points beyond gaps, which are bridged later.
constexpr std::size_t broken_ratio = 5;

/// Such a scan is made coarser by this factor, at most this often: 17 times in all. Smaller steps
/// keep more detail, but each links the cloud anew.
constexpr double coarsening = 1.5;
constexpr int max_coarsenings = 7;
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
  const double spacing =
      std::max(typical_distance(thinned.points, spacing_neighbor), thinned.resolution);
  Links links = link_neighbors(thinned.points, link_reach * spacing);
  return {std::move(thinned), spacing, std::move(links)};
}

Scan link_at_default_resolution(const std::vector<Vector3> &cloud)
{
  ThinCloud thinned = thin(cloud, finest_resolution * typical_distance(thin(cloud, 0).points, 1));
  while (thinned.points.size() > max_points)
    thinned = thin(cloud, thinning_margin * thinned.resolution *
                              std::sqrt(static_cast<double>(thinned.points.size()) / max_points));
  Scan scan = link_scan(std::move(thinned));
  // One step more than just joins the scan lines links them all along.
  bool was_broken = false;
  for (int i = 0; i < max_coarsenings; ++i)
  {
    const bool is_broken =
        broken_ratio * connected_components(scan.links)[0].size() < scan.links.size();
    if (!was_broken && !is_broken)
      break;
    was_broken = is_broken;
    scan = link_scan(thin(cloud, coarsening * scan.thinned.resolution));
  }
  return scan;
}
} // namespace plant_diffusion::cloud
