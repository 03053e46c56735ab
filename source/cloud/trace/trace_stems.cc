#include "cloud/trace/trace_stems.h"
#include "cloud/radii/fit_radii.h"
#include "cloud/trace/center_nodes.h"
#include "cloud/trace/level_sets.h"
#include "cloud/trace/pruning.h"

namespace plant_diffusion::cloud
{
namespace
{
constexpr int n_fits = 4;
} // namespace

Skeleton trace_stems(const Scan &scan, const std::vector<Nearest> &base, double min_length)
{
  const auto &points = scan.thinned.points;
  const Paths paths = find_paths(scan.links, points, base, PathKind::shortest);
  Skeleton tree = level_set_tree(scan.links, points, paths, 2 * scan.spacing);
  const std::vector<Vector3> plant = points_at(points, paths.order);
  for (const Ends ends : {Ends::trim, Ends::keep})
  {
    tree = prune(tree, ends == Ends::trim ? 0.5 * min_length : min_length, ends);
    for (int i = 0; i < n_fits; ++i)
    {
      const Axes axes = find_axes(tree);
      const std::vector<Ring> rings = gather_rings(tree, axes, plant);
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
} // namespace plant_diffusion::cloud
