#include "formats/draft/edge_graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace plant_diffusion::formats
{
namespace
{
/// The edges at each node, without repeats and loops.
class Neighbors
{
public:
  Neighbors(std::size_t n_nodes, const std::vector<Edge> &edges) : first(n_nodes + 1)
  {
    for (const Edge &edge : edges)
      if (edge.from != edge.to)
      {
        arcs.push_back({int(edge.from), int(edge.to), edge.radius});
        arcs.push_back({int(edge.to), int(edge.from), edge.radius});
      }
    std::sort(arcs.begin(), arcs.end(),
              [](const Arc &a, const Arc &b)
              { return std::tie(a.from, a.to, b.radius) < std::tie(b.from, b.to, a.radius); });
    arcs.erase(std::unique(arcs.begin(), arcs.end(),
                           [](const Arc &a, const Arc &b)
                           { return a.from == b.from && a.to == b.to; }),
               arcs.end());
    for (const Arc &arc : arcs)
      ++first[arc.from + 1];
    std::partial_sum(first.begin(), first.end(), first.begin());
  }

  std::size_t degree(int node) const { return first[node + 1] - first[node]; }

  struct Arc
  {
    int from, to;
    double radius;
  };
  /// Those of node i run from `first[i]` to `first[i + 1]`.
  std::vector<Arc> arcs;
  std::vector<std::size_t> first;
};

/// All nodes from the lowest up; at equal height, ends come first.
std::vector<int> by_height(const SkeletonDraft &draft, const Neighbors &neighbors)
{
  std::vector<std::tuple<double, bool, int>> keys;
  keys.reserve(draft.nodes.size());
  for (std::size_t i = 0; i < draft.nodes.size(); ++i)
    keys.emplace_back(draft.nodes[i].position.dot(draft.options.up), neighbors.degree(i) != 1, i);
  std::sort(keys.begin(), keys.end());
  std::vector<int> order;
  order.reserve(keys.size());
  for (const auto &key : keys)
    order.push_back(std::get<int>(key));
  return order;
}

/// Walks breadth first through the component of `root`.
void grow_tree(SkeletonDraft &draft, const Neighbors &neighbors, int root,
               std::vector<bool> &reached)
{
  std::vector<DraftNode> &nodes = draft.nodes;
  std::vector<int> queue = {root};
  reached[root] = true;
  for (std::size_t head = 0; head < queue.size(); ++head)
  {
    const int node = queue[head];
    for (std::size_t a = neighbors.first[node]; a < neighbors.first[node + 1]; ++a)
    {
      const auto [from, to, radius] = neighbors.arcs[a];
      if (!reached[to])
      {
        reached[to] = true;
        queue.push_back(to);
        nodes[to].parent = from;
        if (radius > 0)
          nodes[to].radius = radius;
        if (from == root)
          nodes[root].radius = std::max(nodes[root].radius, radius);
      }
      else if (to != nodes[from].parent && from < to)
        draft.report(from, "cut_cycle", (nodes[to].position - nodes[from].position).norm());
    }
  }
}
} // namespace

void check_edges(const SkeletonDraft &draft, const std::vector<Edge> &edges, int first_index)
{
  const long long n_nodes = draft.nodes.size();
  if (edges.empty())
    draft.input.fail(1, "the file holds " + std::to_string(n_nodes) + " points but no lines",
                     "Give a scan or a surface as Skeleton/Point cloud, or export the skeleton "
                     "with its edges.");
  for (const Edge &edge : edges)
    for (const long long end : {edge.from, edge.to})
      if (end < 0 || end >= n_nodes)
        draft.input.fail(edge.line,
                         "an edge names node " + std::to_string(end + first_index) +
                             ", but the file holds " + std::to_string(n_nodes) +
                             " nodes, counted from " + std::to_string(first_index),
                         "Correct the edge, or check whether the file is cut short.");
}

std::vector<int> roots_by_direction(const SkeletonDraft &draft, const std::vector<Edge> &edges)
{
  for (const auto head : {&Edge::to, &Edge::from})
  {
    std::vector<int> n_arriving(draft.nodes.size());
    for (const Edge &edge : edges)
      if (edge.from != edge.to)
        ++n_arriving[edge.*head];
    if (*std::max_element(n_arriving.begin(), n_arriving.end()) > 1)
      continue;
    std::vector<int> roots;
    for (std::size_t i = 0; i < n_arriving.size(); ++i)
      if (n_arriving[i] == 0)
        roots.push_back(i);
    return roots;
  }
  return {};
}

void root_graph(SkeletonDraft &draft, const std::vector<Edge> &edges, const std::vector<int> &roots)
{
  const std::vector<DraftNode> &nodes = draft.nodes;
  const Neighbors neighbors(nodes.size(), edges);
  std::vector<bool> reached(nodes.size());
  const auto grow = [&](int root)
  {
    const bool is_new = !reached[root] && neighbors.degree(root) > 0;
    if (is_new)
      grow_tree(draft, neighbors, root, reached);
    return is_new;
  };

  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (nodes[i].id == draft.options.root_node)
      grow(i);
  for (const int root : roots)
    grow(root);
  bool has_warned = false;
  for (const int node : by_height(draft, neighbors))
    if (grow(node) && neighbors.degree(node) > 1 && !std::exchange(has_warned, true))
      draft.warnings.push_back("The file marks no root, and the lowest node, " +
                               std::to_string(nodes[node].id) +
                               ", is not the end of a stem. If it is not the root, set "
                               "Skeleton/Up axis or Skeleton/Root node.");

  std::vector<int> kept;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (reached[i])
      kept.push_back(i);
    else
      draft.report(i, "dropped_point", 0);
  draft.keep(kept);
}
} // namespace plant_diffusion::formats
