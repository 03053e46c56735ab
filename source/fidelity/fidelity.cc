#include "fidelity/fidelity.h"

#include "fidelity/distances.h"
#include "fidelity/necks.h"
#include "fidelity/sizes.h"
#include "mesh/branches.h"

#include <cmath>

namespace plant_diffusion::fidelity
{
namespace
{
/// The shares by which the sizes may differ. Rounded bends and blended junctions account for a few
/// percent on real plants; a volume that is off by more has radii that are off by 7%.
constexpr double length_tolerance = 0.1, volume_tolerance = 0.15;

/// In radii. A skeleton that is further from the mesh than its own diameter has no tube there. The
/// mesh may stand out further, since it adds stubs at roots and tips.
constexpr double max_gap = 2, max_bulge = 3;

/// With the default 16 vertices around, this is 85% of the circle's area.
constexpr double min_neck = 0.875;

void judge_sizes(const SkeletonNode &root, Fidelity &result)
{
  if (const double ratio = result.mesh.length / result.skeleton.length;
      std::abs(ratio - 1) > length_tolerance)
    result.findings.push_back({root.id, root.position, length_differs, ratio});
  if (const double ratio = result.mesh.volume / result.skeleton.volume;
      std::abs(ratio - 1) > volume_tolerance)
    result.findings.push_back({root.id, root.position, volume_differs, ratio});
}

/// Returns the largest. Where too much of the surface is beyond a level, so is each place that is.
Extreme judge_distances(const Distances &distances, double limit, const char *kind,
                        std::vector<Repair> &findings)
{
  for (std::size_t k = 0; k < distance_levels.size(); ++k)
    if (distances.share_beyond[k] > distance_levels[k].max_share)
      limit = std::min(limit, distance_levels[k].distance);
  Extreme largest = distances.largest.front();
  for (const Extreme &place : distances.largest)
  {
    if (place.value > largest.value)
      largest = place;
    if (place.value > limit)
      findings.push_back(place.as_finding(kind));
  }
  return largest;
}

void judge_necks(const std::vector<Extreme> &necks, Fidelity &result)
{
  for (const Extreme &neck : necks)
  {
    if (!result.neck || neck.value < result.neck->value)
      result.neck = neck;
    if (neck.value < min_neck)
      result.findings.push_back(neck.as_finding(narrow_neck));
  }
}
} // namespace

Fidelity measure(const Model &model, const Skeleton &skeleton)
{
  const MeshOutline made(model);
  // The skeleton is sampled no more finely than the mesh, which bounds the time.
  const SkeletonOutline given(skeleton, made.rings.size());
  const MeshBranches graph = branches_of_mesh(skeleton, model.options);

  Fidelity result;
  result.mesh = size_of(made);
  result.skeleton = size_of(given, graph);
  judge_sizes(skeleton.nodes.front(), result);
  result.gap = judge_distances(measure_gaps(given, graph, made), max_gap, skeleton_uncovered,
                               result.findings);
  result.bulge =
      judge_distances(measure_bulges(made, given), max_bulge, mesh_strays, result.findings);
  judge_necks(measure_necks(given, made), result);
  return result;
}
} // namespace plant_diffusion::fidelity
