#pragma once

#include "model/build/blend.h"
#include "model/build/graft.h"
#include "model/model.h"
#include "model/plan/plan.h"

#include <vector>

namespace plant_diffusion
{
/// What all parts of a plant are built with.
struct BuildSettings
{
  const MeshOptions &options;
  const SectionLayout &layout;
  /// The branch lengths that divide the quantile bins.
  std::vector<double> bin_edges;
};

/// Each limb is built with a caution. At `as_fork` it joins its planned fork; from 0 on it is
/// grafted, and the higher the caution the more upright its base and the wider its bends.
inline constexpr int as_fork = -1, max_caution = 3;

/// What is known of a tube beyond its volume.
struct TubeDraft
{
  int limb;
  Centerline line;
  PatchLayout patches;
  /// The limb on each patch.
  std::vector<int> twigs;
  /// The limbs that join the forks at its ends, or -1.
  int start_fork = -1, end_fork = -1;
};

struct GraftDraft
{
  int host_tube = -1, patch = -1;
  Collar collar;
};

/// The blended volumes of a part, before they are cut into sections.
struct Draft
{
  std::vector<Tube> tubes;
  std::vector<TubeDraft> details;
  /// One for each limb.
  std::vector<GraftDraft> grafts;
  std::vector<ForkArms> forks;
};

/// Fits, sweeps and blends the tubes of a part, with a caution for each limb.
Draft draft_part(const PartPlan &plan, const std::vector<int> &cautions,
                 const BuildSettings &settings);

/// Cuts the tubes into sections, glues them by index and numbers the vertices and cells.
Part assemble_part(const PartPlan &plan, const Draft &draft, const BuildSettings &settings);

/// Adds where the skeleton's nodes lie, and how the part departs from them.
void describe_part(const PartPlan &plan, const Draft &draft, Part &part);

/// Builds and optimises a part, with more caution where its cells come out poor.
Part build_part(const PartPlan &plan, const BuildSettings &settings);
} // namespace plant_diffusion
