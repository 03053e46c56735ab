#pragma once

#include "model/build/blend.h"
#include "model/build/fallback.h"
#include "model/build/graft.h"
#include "model/part.h"
#include "model/plan/plan.h"

#include <vector>

namespace plant_diffusion::model
{
/// What all parts of a plant are built with.
struct BuildSettings
{
  const MeshOptions &options;
  const SectionLayout &layout;
  /// The branch lengths that divide the quantile bins.
  std::vector<double> bin_edges;
  /// Whether a crowded host may get more lines around.
  bool refines_crowds = true;
};

/// What is known of a tube beyond its volume.
struct TubeDetail
{
  int axis;
  Centerline centerline;
  PatchLayout patches;
  /// The axis on each patch.
  std::vector<int> grafted;
  /// The axes that join the forks at its ends, or -1.
  int start_fork = -1, end_fork = -1;
  /// That of its collar and its first section after that.
  int start_grade = 0;
};

struct PlacedGraft
{
  int host_tube = -1, patch = -1;
  Collar collar;
};

/// The blended volumes of a part, before they are cut into sections.
struct PartVolumes
{
  std::vector<Tube> tubes;
  std::vector<TubeDetail> details;
  /// One for each axis.
  std::vector<PlacedGraft> grafts;
  std::vector<ForkArms> forks;
};

/// Fits, sweeps and blends the tubes of a part, with a fallback level for each axis.
PartVolumes build_volumes(const PartPlan &plan, const std::vector<int> &levels,
                          const BuildSettings &settings);

} // namespace plant_diffusion::model
