#pragma once

#include "formats/draft/skeleton_draft.h"

namespace plant_diffusion::formats
{
/// The nodes of an axis from its start, and the first nodes of the laterals that it bears.
struct DraftAxis
{
  std::vector<int> nodes, laterals;
  /// Like laterals, but the file does not say that they stand on it.
  std::vector<int> pieces;

  /// Adds a node to the draft and to the end of the axis. Nodes are numbered from 1 as they come.
  void extend(SkeletonDraft &draft, const Vector3 &position, double radius, std::size_t line);
};

/// Joins each lateral to the nearest point of its axis, where a node is added if there is none.
/// Changes the indices of the nodes.
void join_laterals(SkeletonDraft &draft, const std::vector<DraftAxis> &axes);

/// Makes one root of those of a plant that lie at the same point, as seminal roots do. Changes the
/// indices of the nodes.
void join_shared_starts(SkeletonDraft &draft);
} // namespace plant_diffusion::formats
