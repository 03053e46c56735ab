#pragma once

#include "skeleton/axis_rule.h"
#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion
{
/// A maximal chain of edges between a root, junctions and tips. Nodes are skeleton indices.
struct Branch
{
  int first_node = 0, last_node = 0;
  /// The branch that ends at `first_node`, or -1.
  int parent = -1;
  /// 0 on each axis that starts at a root, and one more on each lateral.
  int order = 0;
  double length = 0;
};

/// The rooted graph of branches; parents come before their children.
struct BranchGraph
{
  std::vector<Branch> branches;
  /// The branch of the edge that ends at each node. A root has its first branch that is no lateral,
  /// or -1.
  std::vector<int> branch_of_node;
};

/// The rule decides only the orders. For those of a mesh, see mesh/branches.h.
BranchGraph make_branch_graph(const Skeleton &skeleton, const AxisRule &rule = {});

/// The number of children of each node.
std::vector<int> count_children(const Skeleton &skeleton);

/// The radius with which the edge that ends at each node starts.
std::vector<double> start_radii(const Skeleton &skeleton);
} // namespace plant_diffusion
