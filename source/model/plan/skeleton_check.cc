#include "model/plan/skeleton_check.h"
#include "model/build/section_spacing.h"
#include "skeleton/branch_graph.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// The centerlines are sampled by the radius, so this bounds their time and memory.
constexpr double max_length_in_radii = 5e7;
/// The scaled Jacobian takes sixth powers of lengths, which must stay well within a double's range.
constexpr double min_radius = 1e-30, max_radius = 1e30;
/// Below this share of its coordinates, a radius keeps fewer than four digits in a vertex.
constexpr double min_relative_radius = 1e-12;
/// A cone whose radius changes by less than this share is a cylinder, for which the mean is 0 / 0.
constexpr double min_widening = 1e-6;
/// Just below the largest value of a `long long`.
constexpr double largest_count = 9e18;

std::string rounded(double value)
{
  return std::to_string(std::llround(std::min(value, largest_count)));
}

void check_nodes(const Skeleton &skeleton)
{
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
  {
    const SkeletonNode &node = skeleton.nodes[i];
    const auto refuse = [&](const char *cause, const char *remedy)
    { throw InputError({skeleton.source}, "node " + std::to_string(node.id) + cause, remedy); };
    if (node.parent < -1 || node.parent >= static_cast<int>(i))
      refuse(" does not come after its parent", "Order the nodes so that parents come first.");
    if (!node.position.allFinite())
      refuse(" has a coordinate that is not a number", "Correct or remove the node.");
    if (!(node.radius > min_radius && node.radius < max_radius))
      refuse(" has no usable radius",
             "Give it a radius above 0, or set Skeleton/Radius for the whole plant.");
    if (node.radius < min_relative_radius * node.position.norm())
      refuse(" has a radius too small to tell apart at its coordinates",
             "Move the plant nearer to the origin, or check the unit of the radii.");
  }
}

/// Refuses what would be too large, from an estimate made before anything is allocated.
double check_size(const Skeleton &skeleton, const MeshOptions &options, const SectionLayout &layout)
{
  double n_slices = 0, n_radii = 0;
  const std::vector<double> start = start_radii(skeleton);
  for (std::size_t i = 0; i < start.size(); ++i)
    if (const SkeletonNode &node = skeleton.nodes[i]; node.parent >= 0)
    {
      const double length = (node.position - skeleton.nodes[node.parent].position).norm();
      // The logarithmic mean counts the radii along a cone, however sharp its tip.
      const double widening = std::log(node.radius / start[i]);
      const double radius =
          std::abs(widening) < min_widening ? start[i] : (node.radius - start[i]) / widening;
      n_slices += length / straight_spacing(radius, options.grid);
      n_radii += length / radius;
    }
  check_cell_count(n_slices * n_cells_of_slice(layout), skeleton, options);
  if (!(n_radii <= max_length_in_radii))
    throw InputError({skeleton.source},
                     "the branches are " + rounded(n_radii) + " radii long in all",
                     "Check that the radii are in the unit of the coordinates; Skeleton/Radius "
                     "scale converts them.");
  return n_slices;
}
} // namespace

double n_cells_of_slice(const SectionLayout &layout)
{
  return static_cast<double>(layout.n_around * (layout.n_radial - 1) + layout.core_cells.size());
}

void check_cell_count(double n_cells, const Skeleton &skeleton, const MeshOptions &options)
{
  if (!(n_cells <= static_cast<double>(options.grid.max_cells)))
    throw InputError({skeleton.source},
                     "the mesh would have about " + rounded(n_cells) +
                         " cells, above the limit of " + std::to_string(options.grid.max_cells),
                     "Check that the radii and Mesh/Axial spacing are in the unit of the "
                     "coordinates, choose a coarser grid, or raise Limits/Cells.");
}

double check_skeleton(const Skeleton &skeleton, const MeshOptions &options,
                      const SectionLayout &layout)
{
  check_nodes(skeleton);
  return check_size(skeleton, options, layout);
}
} // namespace plant_diffusion::model
