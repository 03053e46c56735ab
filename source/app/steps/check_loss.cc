#include "app/steps/check_loss.h"

#include "base/escape.h"
#include "skeleton/plant_size.h"
#include "skeleton/tree.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::app
{
namespace
{
constexpr double max_share_lost = 0.5;
/// In the largest radius. Real plants are tens to thousands of radii long; tubers and stumps are
/// shorter than this, but bury few branches.
constexpr double least_slender_length = 10;

double size_of(const std::vector<Repair> &repairs, const std::string &kind)
{
  double sum = 0;
  for (const Repair &repair : repairs)
    if (repair.kind == kind)
      sum += repair.size;
  return sum;
}

InputError error_of(const Skeleton &skeleton, const Settings &settings, const std::string &cause)
{
  const SkeletonOptions &options = settings.input.skeleton;
  if (options.radius > 0)
    return settings.places.error(
        {"Skeleton/Radius", cause, "Give the radius in the unit of the scaled coordinates."});
  const std::string remedy =
      "Check that the radii are in the unit of the coordinates; Skeleton/Radius scale converts "
      "them, such as 0.001 for millimetres beside metres.";
  if (options.radius_scale != 1)
    return settings.places.error({"Skeleton/Radius scale", cause, remedy});
  return {{skeleton.source}, cause, remedy};
}
} // namespace

void check_loss(const Skeleton &skeleton, const std::vector<Repair> &repairs,
                const fidelity::Fidelity &fidelity, const Settings &settings)
{
  const std::vector<double> depths = SkeletonTree(skeleton).depth;
  const double longest_path = *std::max_element(depths.begin(), depths.end());
  double largest_radius = 0;
  for (const SkeletonNode &node : skeleton.nodes)
    largest_radius = std::max(largest_radius, node.radius);
  const std::string proportions = "radii of up to " + rounded_number(largest_radius, 3) +
                                  " on paths of at most " + rounded_number(longest_path, 3);

  // In a slender plant, branches that coincide are one branch that the file has twice.
  const double length = measure_plant(skeleton, settings.input.skeleton.up).length;
  const double share_lost =
      longest_path >= least_slender_length * largest_radius
          ? size_of(repairs, "buried_twig_dropped") / (length - size_of(repairs, "branch_merged"))
          : 1 - std::min(fidelity.mesh.length, fidelity.skeleton.length) / length;
  if (share_lost > max_share_lost)
    throw error_of(skeleton, settings,
                   "the mesh would lose " + rounded_number(std::round(100 * share_lost)) +
                       "% of the plant's length, which lies inside other branches, with " +
                       proportions);
}
} // namespace plant_diffusion::app
