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

/// What it means that an axis starts at the first node of another, which is a root.
enum class AxesAtRoot
{
  /// The format has no other way to give seminal roots, so the root keeps no axis.
  are_equals,
  are_laterals
};

/// Makes one root of those of a plant that lie well within each other's radius, as seminal roots
/// do, and gives their axes one number. Changes the indices of the nodes.
void join_shared_starts(SkeletonDraft &draft, AxesAtRoot axes = AxesAtRoot::are_equals);
} // namespace plant_diffusion::formats
