#include "formats/draft/overlapping_paths.h"
#include "formats/draft/segment_search.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// Within this share of its radius a point lies on another path. Resampling and smoothing move the
/// copies of a stretch apart by less, and more would move the forks downstream.
constexpr double max_offset = 0.2;

/// A search among edges that are added path by path. It keeps groups that at least halve in size,
/// so that each edge is indexed only a logarithmic number of times.
class GrowingSearch
{
public:
  /// Takes in the edges that were added since the last call.
  void update(const std::vector<DraftNode> &nodes, const std::vector<Edge> &edges)
  {
    std::size_t first = n_indexed;
    if (first == edges.size())
      return;
    for (; !groups.empty() && first - groups.back().first < 2 * (edges.size() - first);
         groups.pop_back())
      first = groups.back().first;
    std::vector<SegmentSearch::Segment> segments;
    for (std::size_t e = first; e < edges.size(); ++e)
      segments.push_back({nodes[edges[e].from].position, nodes[edges[e].to].position});
    groups.emplace_back(first, std::make_unique<SegmentSearch>(std::move(segments)));
    n_indexed = edges.size();
  }

  SegmentSearch::Hit nearest(const Vector3 &point, double distance) const
  {
    SegmentSearch::Hit best{-1, 0, distance};
    for (const auto &[first, search] : groups)
      if (const SegmentSearch::Hit hit = search->nearest(point, best.distance); hit.segment >= 0)
        best = {int(first) + hit.segment, hit.t, hit.distance};
    return best;
  }

private:
  /// The first edge of each group, and its search.
  std::vector<std::pair<std::size_t, std::unique_ptr<SegmentSearch>>> groups;
  std::size_t n_indexed = 0;
};

class PathMerger
{
public:
  explicit PathMerger(SkeletonDraft &draft) : draft(draft), nodes(draft.nodes) {}

  void add(std::vector<int> path)
  {
    trim_start(path);
    std::reverse(path.begin(), path.end());
    trim_start(path);
    std::reverse(path.begin(), path.end());
    for (std::size_t k = 1; k < path.size(); ++k)
      edges.push_back({path[k - 1], path[k], nodes[path[k]].line});
    search.update(nodes, edges);
  }

  std::vector<Edge> edges;

private:
  Vector3 point_of(const SegmentSearch::Hit &hit) const
  {
    const Vector3 &from = nodes[edges[hit.segment].from].position;
    return from + hit.t * (nodes[edges[hit.segment].to].position - from);
  }

  /// Lets the path start where it last lies on an earlier one, before it leaves that one's lumen.
  void trim_start(std::vector<int> &path)
  {
    if (path.size() < 2)
      return;
    std::size_t last = 0;
    SegmentSearch::Hit parting;
    for (std::size_t k = 0; k < path.size(); ++k)
    {
      const DraftNode &node = nodes[path[k]];
      const SegmentSearch::Hit hit = search.nearest(node.position, node.radius);
      if (hit.segment < 0)
        break;
      // A path that only carries on from the end of another makes no headway along it.
      if (hit.distance <= max_offset * node.radius &&
          (parting.segment < 0 || point_of(hit) != point_of(parting)))
      {
        last = k;
        parting = hit;
      }
    }
    if (parting.segment < 0)
      return;
    double length = 0;
    for (std::size_t k = 0; k < last; ++k)
      length += (nodes[path[k + 1]].position - nodes[path[k]].position).norm();

    const Edge &host = edges[parting.segment];
    const int nearer = parting.t < 0.5 ? host.from : host.to;
    DraftNode &start = nodes[path[last]];
    const double shift = (start.position - nodes[nearer].position).norm();
    if (length + parting.distance > 0)
      draft.report(nearer, "merged_path", length + parting.distance);
    // Inside a long edge the path keeps a node of its own, at which `weld` splits that edge.
    if (shift <= start.radius || last + 1 == path.size())
      path[last] = nearer;
    else
      start.position = point_of(parting);
    path.erase(path.begin(), path.begin() + last);
  }

  SkeletonDraft &draft;
  std::vector<DraftNode> &nodes;
  GrowingSearch search;
};
} // namespace

std::vector<Edge> merge_paths(SkeletonDraft &draft, const std::vector<std::vector<int>> &paths)
{
  PathMerger merger(draft);
  std::vector<bool> is_left_out(draft.nodes.size());
  for (const std::vector<int> &path : paths)
  {
    merger.add(path);
    for (const int node : path)
      is_left_out[node] = path.size() > 1;
  }
  std::vector<Edge> edges = std::move(merger.edges);
  for (const Edge &edge : edges)
    is_left_out[edge.from] = is_left_out[edge.to] = false;

  std::vector<int> kept, new_index(draft.nodes.size());
  for (int i = 0; i < int(draft.nodes.size()); ++i)
    if (!is_left_out[i])
    {
      new_index[i] = kept.size();
      kept.push_back(i);
    }
  for (Edge &edge : edges)
  {
    edge.from = new_index[edge.from];
    edge.to = new_index[edge.to];
  }
  draft.keep(kept);
  return edges;
}
} // namespace plant_diffusion::formats
