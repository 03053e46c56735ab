#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion
{
/// A skeleton with links to the children of each node. The skeleton must outlive it.
struct SkeletonTree
{
  explicit SkeletonTree(const Skeleton &skeleton);

  /// A branch is judged by this many radii of its junction: enough to be clear of the junction,
  /// where a skeleton's radii and directions are least sure.
  static constexpr double outlook_length = 5;

  struct Outlook
  {
    /// From the junction; of length 1, or 0 where the child has no length. It looks no further than
    /// `outlook_length` of the child's own radii, since a stem may end in thin roots that turn
    /// away.
    Vector3 direction;
    double mean_radius;
  };

  /// What lies within `outlook_length` along a child, whose parent has a radius above 0.
  Outlook look_ahead(int child) const;

  bool is_junction(int node) const
  {
    return first_child[node] >= 0 && next_sibling[first_child[node]] >= 0;
  }

  const Skeleton &skeleton;
  /// Indices of nodes, or -1.
  std::vector<int> first_child, next_sibling;
  /// The longest way to a tip, from the start of the edge that ends at each node.
  std::vector<double> depth;
};
} // namespace plant_diffusion
