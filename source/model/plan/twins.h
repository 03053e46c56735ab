#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <optional>
#include <vector>

namespace plant_diffusion::model
{
/// A skeleton in which no edge stands twice.
struct SingleSkeleton
{
  Skeleton skeleton;
  /// For each node of the given skeleton, the index of the one that stands for it.
  std::vector<int> index;
};

/// Merges the edges that leave one place for the same position and radius, and so on outwards.
/// Returns nothing if there are none.
std::optional<SingleSkeleton> merge_twins(const Skeleton &skeleton, std::vector<Repair> &repairs);
} // namespace plant_diffusion::model
