#include "formats/draft/laterals.h"
#include "formats/draft/segment_search.h"

#include <algorithm>
#include <map>

namespace plant_diffusion::formats
{
namespace
{
/// A lateral that meets the edge ending at `node`, at the share `t` of its length.
struct LateralStart
{
  int node;
  double t;
  int lateral;
  bool is_piece;
};

std::vector<LateralStart> find_starts(const SkeletonDraft &draft,
                                      const std::vector<DraftAxis> &axes)
{
  std::vector<LateralStart> starts;
  for (const DraftAxis &axis : axes)
  {
    if (axis.laterals.empty() && axis.pieces.empty())
      continue;
    // The first segment has no length, and stands for the first node.
    std::vector<SegmentSearch::Segment> segments;
    segments.reserve(axis.nodes.size());
    for (std::size_t i = 0; i < axis.nodes.size(); ++i)
      segments.push_back({draft.nodes[axis.nodes[i > 0 ? i - 1 : 0]].position,
                          draft.nodes[axis.nodes[i]].position});
    const SegmentSearch search(std::move(segments));
    for (const bool is_piece : {false, true})
      for (const int lateral : is_piece ? axis.pieces : axis.laterals)
      {
        const SegmentSearch::Hit hit = search.nearest(draft.nodes[lateral].position);
        starts.push_back({axis.nodes[hit.segment], hit.t, lateral, is_piece});
      }
  }
  std::sort(starts.begin(), starts.end(),
            [](const LateralStart &a, const LateralStart &b)
            { return std::tie(a.node, a.t, a.lateral) < std::tie(b.node, b.t, b.lateral); });
  return starts;
}

/// Removes the first node of each lateral that only repeats the point that it is joined to.
void drop_repeated_points(SkeletonDraft &draft, const std::vector<bool> &repeats)
{
  std::vector<int> parents, kept;
  parents.reserve(draft.nodes.size());
  for (const DraftNode &node : draft.nodes)
    parents.push_back(node.parent);
  for (const int i : parents_first(parents))
  {
    if (int &parent = draft.nodes[i].parent; parent >= 0 && repeats[parent])
      parent = draft.nodes[parent].parent;
    if (!repeats[i])
      kept.push_back(i);
  }
  draft.keep(kept);
}
} // namespace

void DraftAxis::extend(SkeletonDraft &draft, const Vector3 &position, double radius,
                       std::size_t line)
{
  const int last = nodes.empty() ? -1 : nodes.back();
  nodes.push_back(draft.add(draft.new_id(), position, radius, last, line));
  draft.nodes.back().axis = last < 0 ? draft.new_axis() : draft.nodes[last].axis;
}

void join_laterals(SkeletonDraft &draft, const std::vector<DraftAxis> &axes)
{
  // A lateral this close to a node, as a share of the edge, uses that node. That moves it a little,
  // and spares the host a sliver of an edge.
  constexpr double snap = 0.02;
  const std::vector<LateralStart> starts = find_starts(draft, axes);
  std::vector<DraftNode> &nodes = draft.nodes;
  std::vector<bool> repeats(nodes.size() + starts.size());
  double t_behind = 0; // of the parent of the current edge's node, which splitting replaces
  for (std::size_t j = 0; j < starts.size(); ++j)
  {
    const auto [node, t, lateral, is_piece] = starts[j];
    if (j == 0 || starts[j - 1].node != node)
      t_behind = 0;
    if (t < 1 - snap && t > t_behind + snap)
    {
      const DraftNode from = nodes[nodes[node].parent], to = nodes[node];
      const double share = (t - t_behind) / (1 - t_behind);
      const double radius = from.radius > 0 && to.radius > 0
                                ? from.radius + share * (to.radius - from.radius)
                                : to.radius;
      const int added =
          draft.add_computed(draft.new_id(), from.position + share * (to.position - from.position),
                             radius, to.parent, to.line);
      nodes[added].plant = to.plant;
      nodes[added].axis = to.axis;
      nodes[node].parent = added;
      t_behind = t;
    }
    const int junction = t < 1 - snap ? nodes[node].parent : node;
    nodes[lateral].parent = junction;
    const double gap = (nodes[lateral].position - nodes[junction].position).norm();
    repeats[lateral] = gap == 0;
    if (is_piece)
      draft.report(gap > 0 ? lateral : junction, "joined_piece", gap);
    else if (gap > 0)
      draft.report(lateral, "joined_lateral", gap);
  }
  drop_repeated_points(draft, repeats);
}

void join_shared_starts(SkeletonDraft &draft)
{
  std::vector<DraftNode> &nodes = draft.nodes;
  std::map<std::tuple<int, double, double, double>, int> roots;
  std::vector<bool> repeats(nodes.size());
  for (int i = 0; i < int(nodes.size()); ++i)
  {
    DraftNode &node = nodes[i];
    if (node.parent >= 0)
      continue;
    const Vector3 &x = node.position;
    const int first = roots.try_emplace({node.plant, x.x(), x.y(), x.z()}, i).first->second;
    if (first == i)
      continue;
    node.parent = first;
    repeats[i] = true;
    nodes[first].radius = std::max(nodes[first].radius, node.radius);
    draft.report(first, "welded_point", 0);
  }
  drop_repeated_points(draft, repeats);
}
} // namespace plant_diffusion::formats
