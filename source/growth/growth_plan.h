#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion
{
/// A skeleton that grows breadth first from its roots, each stage longer than the one before.
struct GrowthPlan
{
  /// The grown plant, with a new node wherever a stage ends inside an edge. Nodes are sorted by
  /// stage, so a node has the same index in every stage that holds it.
  Skeleton skeleton;
  /// The stage, from 0, in which each node appears; `stage_of_node[cell.node]` is that of a cell.
  std::vector<int> stage_of_node;

  /// What has grown by the end of a stage, for `PlantMesh` or its `update`. Set
  /// `CenterlineOptions::for_growth` to keep most cells from stage to stage.
  Skeleton skeleton_at(int stage) const;
};

/// The skeleton must have its radii. Throws `InputError` if it has no length or `n_stages` is
/// below 1.
GrowthPlan plan_growth(const Skeleton &skeleton, int n_stages);
} // namespace plant_diffusion
