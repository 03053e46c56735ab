#include <plant_diffusion/growth/growth_plan.h>

#include <plant_diffusion/base/error.h>
#include <plant_diffusion/skeleton/branch_graph.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// A lateral appears once the front has passed its junction by this many radii of the junction, so
/// that neither it nor the axis beyond is a stub.
constexpr double n_radii_of_delay = 6;

/// The same nodes sorted by stage, which keeps parents first.
GrowthPlan sorted_by_stage(const GrowthPlan &plan)
{
  std::vector<int> order(plan.stage_of_node.size()), place(order.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&plan](int a, int b) { return plan.stage_of_node[a] < plan.stage_of_node[b]; });
  GrowthPlan result{{{}, plan.skeleton.source}, {}};
  for (const int i : order)
  {
    place[i] = static_cast<int>(result.stage_of_node.size());
    SkeletonNode &node = result.skeleton.nodes.emplace_back(plan.skeleton.nodes[i]);
    node.parent = node.parent < 0 ? -1 : place[node.parent];
    result.stage_of_node.push_back(plan.stage_of_node[i]);
  }
  return result;
}
} // namespace

Skeleton GrowthPlan::skeleton_at(int stage) const
{
  const auto n =
      std::upper_bound(stage_of_node.begin(), stage_of_node.end(), stage) - stage_of_node.begin();
  return {{skeleton.nodes.begin(), skeleton.nodes.begin() + n}, skeleton.source};
}

GrowthPlan plan_growth(const Skeleton &skeleton, int n_stages)
{
  const auto &nodes = skeleton.nodes;
  std::vector<double> depth(nodes.size(), 0);
  double deepest = 0;
  NodeId next_id = 1;
  for (std::size_t i = 0; i < nodes.size(); ++i)
  {
    if (const int p = nodes[i].parent; p >= 0)
      depth[i] = depth[p] + (nodes[i].position - nodes[p].position).norm();
    deepest = std::max(deepest, depth[i]);
    next_id = std::max(next_id, nodes[i].id + 1);
  }
  if (n_stages < 1 || deepest == 0)
    throw InputError({skeleton.source}, "growth needs a skeleton with an edge, and a stage",
                     "Give a skeleton of some length, and set Growth/Stages to 1 or more.");

  // Stage k ends at depth (k + 1) step. Delays and snapping stay below one step together, so the
  // longest path grows in every stage.
  const double step = deepest / n_stages;
  const auto stage_at = [&](double at)
  { return std::clamp(static_cast<int>(std::ceil(at / step)) - 1, 0, n_stages - 1); };

  const BranchGraph graph = make_branch_graph(skeleton);
  const auto order_at = [&graph](int node)
  { return graph.branches[graph.branch_of_node[node]].order; };
  const std::vector<double> start_radius = start_radii(skeleton);
  GrowthPlan plan{{{}, skeleton.source}, {}};
  std::vector<int> copy_of;
  const auto add = [&plan](const SkeletonNode &node, int stage)
  {
    plan.skeleton.nodes.push_back(node);
    plan.stage_of_node.push_back(stage);
    return static_cast<int>(plan.stage_of_node.size()) - 1;
  };
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
  {
    SkeletonNode node = nodes[i];
    const int p = node.parent;
    if (p < 0)
    {
      copy_of.push_back(add(node, 0));
      continue;
    }
    node.parent = copy_of[p];
    int stage = plan.stage_of_node[node.parent];
    if (order_at(i) != order_at(p))
      stage = std::max(
          stage, stage_at(depth[p] + std::min(n_radii_of_delay * nodes[p].radius, 0.5 * step)));

    // A stage that ends next to a node ends at it.
    const double snap = std::min(std::max(start_radius[i], node.radius), 0.2 * step);
    for (; stage < stage_at(depth[i] - snap); ++stage)
      if (const double along = (stage + 1) * step - depth[p]; along > snap)
      {
        const double t = along / (depth[i] - depth[p]);
        node.parent =
            add({(1 - t) * nodes[p].position + t * node.position,
                 start_radius[i] + t * (node.radius - start_radius[i]), node.parent, next_id++},
                stage);
      }
    copy_of.push_back(add(node, stage));
  }
  return sorted_by_stage(plan);
}
} // namespace plant_diffusion
