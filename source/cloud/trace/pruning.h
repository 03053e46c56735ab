#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

namespace plant_diffusion::cloud
{
/// What becomes of the first and last nodes of an axis.
enum class Ends
{
  keep,
  /// Level sets meet the end of a thick stem aslant, so its last centroids lie off the axis.
  trim
};

/// Builds a tree again, axis by axis from the largest, with nodes at least a radius apart. A
/// lateral is kept if it stands out from those before it by `min_length` and by their radius. It
/// loses its nodes inside them, and joins them where it points back to.
Skeleton prune(const Skeleton &tree, double min_length, Ends ends);
} // namespace plant_diffusion::cloud
