#pragma once

#include "formats/draft/neighbors.h"

namespace plant_diffusion::formats
{
struct RootChoice
{
  int root = 0, lowest = 0;
  /// Why the root is not the lowest node, to follow "since"; null if it is.
  const char *reason = nullptr;
  /// Another end that could be the root, or -1, and what speaks for it.
  int rival = -1;
  const char *rival_reason = nullptr;
};

/// The root of a connected component of a file that marks none. It is the lowest node, unless that
/// belongs to a hanging branch. `members` are sorted from the lowest up, and `sources` tells for
/// each node whether all edges lead away from it.
RootChoice choose_root(const SkeletonDraft &draft, const Neighbors &neighbors,
                       const std::vector<int> &members, const std::vector<bool> &sources);
} // namespace plant_diffusion::formats
