#include <plant_diffusion/cloud/extraction.h>

#include "level_sets.h"
#include "pruning.h"
#include "quantile.h"
#include "rings.h"
#include "thinning.h"

#include <plant_diffusion/base/error.h>

#include <utility>

namespace plant_diffusion
{
using namespace cloud;

namespace
{
/// Beyond this many points the default resolution is made coarser.
constexpr std::size_t n_most_points = 500'000;
constexpr int n_fits = 3;

/// A thinned cloud and its neighbour graph.
struct Scan
{
  ThinCloud thinned;
  /// The distance to the fourth neighbour: the measure of everything that follows.
  double spacing;
  Links links;
};

Scan link_scan(ThinCloud thinned)
{
  const double spacing = std::max(typical_distance(thinned.points, 4), thinned.resolution);
  Links links = link_neighbors(thinned.points, 2.5 * spacing);
  return {std::move(thinned), spacing, std::move(links)};
}

/// The finest resolution at which the points are not too many and hang together. Separate scan
/// lines and dense clumps do not.
Scan link_at_default_resolution(const std::vector<Vector3> &cloud)
{
  ThinCloud thinned = thin(cloud, 0.5 * typical_distance(thin(cloud, 0).points, 1));
  while (thinned.points.size() > n_most_points)
    thinned =
        thin(cloud, 1.1 * thinned.resolution *
                        std::sqrt(static_cast<double>(thinned.points.size()) / n_most_points));
  Scan scan = link_scan(std::move(thinned));
  for (int i = 0; i < 5 && 5 * connected_parts(scan.links)[0].size() < scan.links.size(); ++i)
    scan = link_scan(thin(cloud, 1.5 * scan.thinned.resolution));
  return scan;
}

/// The foot of the plant, lowest point first, each point with its height. It reaches about as high
/// as it is wide, so that level sets start across the whole stem even if that is cut aslant.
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

/// The minimum spanning tree of the points, without radii.
Skeleton spanning_tree(const Scan &scan, const Nearest &root)
{
  const Paths paths = find_paths(scan.links, scan.thinned.points, {root}, PathKind::spanning);
  Skeleton tree;
  std::vector<int> node_of(scan.links.size(), -1);
  for (const int i : paths.order)
    node_of[i] = append_node(tree, paths.parent[i] < 0 ? -1 : node_of[paths.parent[i]],
                             scan.thinned.points[i], 0);
  return tree;
}

/// The spanning tree of points on curves runs nearly straight. So does that of a surface scanned in
/// lines, but there four times the neighbours lie within only twice the distance.
bool lies_on_curves(const Scan &scan, const Skeleton &tree)
{
  const Axes axes = find_axes(tree);
  std::vector<double> turns;
  for (std::size_t i = 0; i < tree.nodes.size(); ++i)
    if (axes.previous[i] >= 0 && axes.next[i] >= 0)
    {
      const Vector3 &here = tree.nodes[i].position;
      turns.push_back((here - tree.nodes[axes.previous[i]].position)
                          .normalized()
                          .dot((tree.nodes[axes.next[i]].position - here).normalized()));
    }
  const auto &points = scan.thinned.points;
  return quantile(turns, 0.5) > 0.8 &&
         typical_distance(points, 8) > 2.2 * typical_distance(points, 2);
}

Skeleton trace_stems(const Scan &scan, const std::vector<Nearest> &base, double min_length)
{
  const auto &points = scan.thinned.points;
  const Paths paths = find_paths(scan.links, points, base, PathKind::shortest);
  Skeleton tree = level_set_tree(scan.links, points, paths, 2 * scan.spacing);
  for (const Ends ends : {Ends::trim, Ends::keep})
  {
    tree = prune(tree, ends == Ends::trim ? 0.5 * min_length : min_length, ends);
    for (int i = 0; i < n_fits; ++i)
    {
      const Axes axes = find_axes(tree);
      const std::vector<Ring> rings = gather_rings(tree, axes, points);
      center_nodes(tree, axes, rings);
      const RadiusFit fit = fit_radii(tree, axes, rings);
      if (ends == Ends::keep && i + 1 == n_fits)
        fit.limit(tree);
      // A twig that was hit by one line of points is still there.
      for (SkeletonNode &node : tree.nodes)
        node.radius = std::max(node.radius, 0.15 * scan.spacing);
    }
  }
  return tree;
}

void name_nearest_nodes(std::vector<Repair> &repairs, const Skeleton &skeleton)
{
  std::vector<Vector3> positions;
  positions.reserve(skeleton.nodes.size());
  for (const SkeletonNode &node : skeleton.nodes)
    positions.push_back(node.position);
  const PointIndex index(positions);
  for (Repair &repair : repairs)
    repair.node = skeleton.nodes[index.nearest(repair.position, 1)[0].object].id;
}
} // namespace

Extraction extract_skeleton(const std::vector<Vector3> &cloud, const std::string &cloud_file,
                            const ExtractionOptions &options)
{
  const auto no_stem = [&cloud_file]
  {
    return InputError({cloud_file}, "the cloud has too few connected points to show a stem",
                      "Give a denser scan, lower Cloud/Resolution, or give a Skeleton/File.");
  };
  if (extent(cloud) == 0)
    throw no_stem();
  Scan scan = options.resolution > 0 ? link_scan(thin(cloud, options.resolution))
                                     : link_at_default_resolution(cloud);
  const auto &points = scan.thinned.points;

  Extraction result;
  result.resolution = scan.thinned.resolution;
  const double max_gap = options.max_gap > 0 ? options.max_gap : 0.05 * extent(points);
  result.repairs = bridge_gaps(scan.links, points, scan.spacing, max_gap);
  const std::vector<std::vector<int>> parts = connected_parts(scan.links);
  for (std::size_t k = 1; k < parts.size(); ++k)
  {
    std::vector<Vector3> part;
    for (const int i : parts[k])
    {
      part.push_back(points[i]);
      result.n_ignored_points += scan.thinned.counts[i];
    }
    if (part.size() >= 10)
      result.repairs.push_back({0, part[0], "scan_part_ignored", extent(part)});
  }

  const std::vector<Nearest> base = find_base(scan, parts[0], options.up.normalized());
  const Skeleton tree = spanning_tree(scan, base[0]);
  result.has_radii = options.kind == CloudKind::automatic ? !lies_on_curves(scan, tree)
                                                          : options.kind == CloudKind::surface;
  const double min_length = options.min_branch_length > 0
                                ? options.min_branch_length
                                : scan.spacing * (result.has_radii ? 2.5 : 0.4);
  result.skeleton =
      result.has_radii ? trace_stems(scan, base, min_length) : prune(tree, min_length, Ends::keep);
  if (result.skeleton.nodes.size() < 2)
    throw no_stem();
  result.skeleton.source = cloud_file;
  name_nearest_nodes(result.repairs, result.skeleton);
  return result;
}
} // namespace plant_diffusion
