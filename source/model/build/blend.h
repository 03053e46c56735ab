#pragma once

#include "model/part.h"

#include <vector>

namespace plant_diffusion::model
{
/// One end of a tube at a fork.
struct ForkArm
{
  int tube;
  /// Whether this is the tube's distal end, as for the parent.
  bool at_end;
};

/// The arms of a fork, counter-clockwise about its normal. On each, the line at theta = 0 of a
/// child, or at `Tube::end_shift` of the parent, points along that normal.
using ForkArms = std::vector<ForkArm>;

/// Orders arms by the angle of their ends about the normal.
ForkArms sort_arms(ForkArms arms, const std::vector<Tube> &tubes, const Vector3 &normal);

/// Gives each arm one more control section, so that neighbouring halves meet with a common tangent:
/// the midpoint rule, and on the splitting line the centroid rule and projection.
void blend_fork(const ForkArms &arms, std::vector<Tube> &tubes, const SectionLayout &layout);

/// Glues the arms' end sections by index, and puts each shared point at the mean of its places.
void glue_fork(const ForkArms &arms, Part &part, const SectionLayout &layout);
} // namespace plant_diffusion::model
