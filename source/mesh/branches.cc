#include "mesh/branches.h"
#include "model/plan/axes.h"
#include "model/plan/twins.h"

namespace plant_diffusion
{
BranchGraph branches_of_mesh(const Skeleton &skeleton, const MeshOptions &options)
{
  AxisRule rule = model::axis_rule(options.centerline);
  BranchGraph graph = make_branch_graph(skeleton, rule);
  std::vector<Repair> repairs;
  const std::optional<model::SingleSkeleton> single = model::merge_twins(skeleton, repairs);
  if (!single)
    return graph;

  // Twins are meshed as one, so each branch takes the order of the axis on which it starts.
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
    if (rule.main_tip == skeleton.nodes[i].id)
      rule.main_tip = single->skeleton.nodes[single->index[i]].id;
  const BranchGraph meshed = make_branch_graph(single->skeleton, rule);
  // Parents come first, so the first node of a branch is the last to be visited.
  for (std::size_t i = skeleton.nodes.size(); i-- > 0;)
    if (skeleton.nodes[i].parent >= 0)
      graph.branches[graph.branch_of_node[i]].order =
          meshed.branches[meshed.branch_of_node[single->index[i]]].order;
  return graph;
}
} // namespace plant_diffusion
