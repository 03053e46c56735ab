#include "skeleton/branch_graph.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// Whether each node starts a lateral, and so has a higher order than its parent. At a root that
/// needs the file's word: there, a child on the root's own axis makes laterals of the others, and
/// several such children are seminal roots.
std::vector<bool> find_laterals(const Skeleton &skeleton, const AxisRule &rule)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<int> axis_child = axis_children(SkeletonTree(skeleton), rule);
  const auto shares_axis = [&](const SkeletonNode &node)
  { return node.parent >= 0 && node.axis >= 0 && node.axis == nodes[node.parent].axis; };
  std::vector<int> n_sharing(nodes.size(), 0);
  for (const SkeletonNode &node : nodes)
    if (shares_axis(node))
      ++n_sharing[node.parent];
  std::vector<bool> is_lateral(nodes.size(), false);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
    if (const int p = nodes[i].parent; p >= 0 && axis_child[p] != i)
    {
      const bool is_seminal = n_sharing[p] == 0 || (n_sharing[p] > 1 && shares_axis(nodes[i]));
      is_lateral[i] = nodes[p].parent >= 0 || !is_seminal;
    }
  return is_lateral;
}
} // namespace

std::vector<int> count_children(const Skeleton &skeleton)
{
  std::vector<int> result(skeleton.nodes.size(), 0);
  for (const SkeletonNode &node : skeleton.nodes)
    if (node.parent >= 0)
      ++result[node.parent];
  return result;
}

std::vector<double> start_radii(const Skeleton &skeleton)
{
  const auto &nodes = skeleton.nodes;
  std::vector<double> thickest(nodes.size(), 0), result;
  for (const SkeletonNode &node : nodes)
    if (node.parent >= 0)
      thickest[node.parent] = std::max(thickest[node.parent], node.radius);
  result.reserve(nodes.size());
  for (const SkeletonNode &node : nodes)
  {
    const bool leads = node.parent >= 0 && node.radius >= thickest[node.parent];
    result.push_back(leads ? nodes[node.parent].radius : node.radius);
  }
  return result;
}

BranchGraph make_branch_graph(const Skeleton &skeleton, const AxisRule &rule)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<int> n_children = count_children(skeleton);
  const std::vector<bool> is_lateral = find_laterals(skeleton, rule);
  BranchGraph graph;
  graph.branch_of_node.assign(nodes.size(), -1);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
  {
    const int p = nodes[i].parent;
    if (p < 0)
      continue;
    const bool from_root = nodes[p].parent < 0;
    int branch = graph.branch_of_node[p];
    if (from_root || n_children[p] > 1)
    {
      const int parent = from_root ? -1 : branch;
      int order = from_root ? 0 : graph.branches[parent].order;
      if (is_lateral[i])
        ++order;
      branch = static_cast<int>(graph.branches.size());
      graph.branches.push_back({p, i, parent, order, 0});
      // A root goes with its first branch that is no lateral.
      if (graph.branch_of_node[p] < 0 && !is_lateral[i])
        graph.branch_of_node[p] = branch;
    }
    graph.branch_of_node[i] = branch;
    graph.branches[branch].last_node = i;
    graph.branches[branch].length += (nodes[i].position - nodes[p].position).norm();
  }
  return graph;
}
} // namespace plant_diffusion
