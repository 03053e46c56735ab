#include "model/plan/twins.h"
#include "model/plan/axes.h"
#include "skeleton/branch_graph.h"

#include <map>
#include <tuple>

namespace plant_diffusion::model
{
namespace
{
/// For each node, the first one of which it is a twin, or itself. A tip is the twin of a tip only,
/// so that no end of the plant is lost.
std::vector<int> find_originals(const Skeleton &skeleton)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<int> n_children = count_children(skeleton);
  // Repeated points are one place, which has the index of the first.
  std::vector<int> original(nodes.size()), place(nodes.size());
  std::map<std::tuple<int, double, double, double, double, bool>, int> edges;
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
  {
    const SkeletonNode &node = nodes[i];
    const int p = node.parent;
    original[i] = place[i] = i;
    if (p < 0)
      continue;
    const Vector3 &x = node.position;
    const bool is_repeated = x == nodes[p].position;
    const auto edge =
        edges.try_emplace({place[p], x.x(), x.y(), x.z(), node.radius, n_children[i] == 0}, i)
            .first;
    // A repeated point alone makes no twin: many files start each lateral with one.
    if (!is_repeated || original[p] != p)
      original[i] = edge->second;
    place[i] = is_repeated ? place[p] : original[i];
  }
  return original;
}
} // namespace

std::optional<SingleSkeleton> merge_twins(const Skeleton &skeleton, std::vector<Repair> &repairs)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<int> original = find_originals(skeleton);
  const std::size_t n_repairs = repairs.size();
  SingleSkeleton single{{{}, skeleton.source}, std::vector<int>(nodes.size())};
  // Twins that hang together are one repair.
  std::vector<std::size_t> repair_of(nodes.size());
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
  {
    const SkeletonNode &node = nodes[i];
    const int p = node.parent;
    if (original[i] == i)
    {
      single.index[i] = static_cast<int>(single.skeleton.nodes.size());
      single.skeleton.nodes.emplace_back(node).parent = p < 0 ? -1 : single.index[p];
      continue;
    }
    single.index[i] = single.index[original[i]];
    repair_of[i] = original[p] == p ? repairs.size() : repair_of[p];
    if (original[p] == p)
      repairs.push_back({node.id, node.position, branch_merged, 0});
    repairs[repair_of[i]].size += (node.position - nodes[p].position).norm();
  }
  if (repairs.size() == n_repairs)
    return {};
  return single;
}
} // namespace plant_diffusion::model
