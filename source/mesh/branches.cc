#include "mesh/branches.h"
#include "model/plan/axes.h"
#include "model/plan/twins.h"

namespace plant_diffusion
{
namespace
{
std::vector<int> orders_of_nodes(const BranchGraph &graph)
{
  std::vector<int> orders;
  orders.reserve(graph.branch_of_node.size());
  for (const int branch : graph.branch_of_node)
    orders.push_back(branch < 0 ? 0 : graph.branches[branch].order);
  return orders;
}
} // namespace

MeshBranches branches_of_mesh(const Skeleton &skeleton, const MeshOptions &options)
{
  AxisRule rule = model::axis_rule(options.centerline);
  MeshBranches graph{make_branch_graph(skeleton, rule), {}};
  graph.order_of_node = orders_of_nodes(graph);
  std::vector<Repair> repairs;
  const std::optional<model::SingleSkeleton> single = model::merge_twins(skeleton, repairs);
  if (!single)
    return graph;

  // Twins are meshed as one, so the orders are those of the skeleton without them.
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
    if (rule.main_tip == skeleton.nodes[i].id)
      rule.main_tip = single->skeleton.nodes[single->index[i]].id;
  const std::vector<int> orders = orders_of_nodes(make_branch_graph(single->skeleton, rule));
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
    graph.order_of_node[i] = orders[single->index[i]];
  for (Branch &branch : graph.branches)
    branch.order = graph.order_of_node[branch.last_node];
  return graph;
}
} // namespace plant_diffusion
