#include "formats/draft/overlapping_paths.h"
#include "formats/draft/segment_search.h"

#include <algorithm>
#include <array>
#include <map>

namespace plant_diffusion::formats
{
namespace
{
/// Within this share of its radius a point lies on another path. Resampling and smoothing move the
/// copies of a stretch apart by less, and more would move the forks downstream.
constexpr double max_offset = 0.2;

/// In radii. Branches that stay within `max_offset` for so long would part by under 4 degrees.
constexpr int min_shared_length = 3;
/// An end is compared with at most so many others at its place, so that time stays in proportion
/// to the file. More than a junction has arms.
constexpr int max_compared = 8;

/// A path as seen from one of its ends.
struct PathEnd
{
  const DraftNode &node(std::size_t k) const
  {
    return (*nodes)[(*path)[is_start ? k : path->size() - 1 - k]];
  }

  std::array<double, 3> place() const
  {
    const Vector3 &x = node(0).position;
    return {x.x(), x.y(), x.z()};
  }

  struct Point
  {
    Vector3 position;
    double radius;
    bool is_reached;
  };

  /// The point at an arc length, or else the other end.
  Point at(double length) const
  {
    for (std::size_t k = 1; k < path->size(); ++k)
    {
      const Vector3 step = node(k).position - node(k - 1).position;
      if (step.norm() > length)
        return {node(k - 1).position + length * step.normalized(), node(k).radius, true};
      length -= step.norm();
    }
    return {node(path->size() - 1).position, node(path->size() - 1).radius, false};
  }

  const std::vector<DraftNode> *nodes;
  const std::vector<int> *path;
  bool is_start;
};

bool run_together(const PathEnd &a, const PathEnd &b)
{
  const double radius = std::max(a.node(0).radius, b.node(0).radius);
  for (int n = 0; n <= min_shared_length; ++n)
  {
    const PathEnd::Point p = a.at(n * radius), q = b.at(n * radius);
    if (!p.is_reached || !q.is_reached ||
        (p.position - q.position).norm() >= max_offset * std::min(p.radius, q.radius))
      return false;
  }
  return true;
}

/// Whether a path that came in by one of two ends at a place would go back the same way by the
/// other. Those are two paths of opposite directions, not parts of one.
bool turns_back(const PathEnd &a, const PathEnd &b)
{
  // The cosine of 26 degrees; no vessel bends so sharply within its radius.
  constexpr double same_way = 0.9;
  const auto heading = [](const PathEnd &end) -> Vector3
  { return (end.at(end.node(0).radius).position - end.node(0).position).normalized(); };
  return heading(a).dot(heading(b)) > same_way;
}

/// For each cell the one that carries it on, or -1. No two have the same.
std::vector<int> find_next_cells(const SkeletonDraft &draft, const Paths &cells)
{
  const auto start_of = [&](int c) { return PathEnd{&draft.nodes, &cells[c], true}; };
  std::multimap<std::array<double, 3>, int> starts;
  for (int c = 0; c < int(cells.size()); ++c)
    if (cells[c].size() > 1)
      starts.emplace(start_of(c).place(), c);
  std::vector<int> next(cells.size(), -1);
  for (int c = 0; c < int(cells.size()); ++c)
  {
    if (cells[c].size() < 2)
      continue;
    const PathEnd end{&draft.nodes, &cells[c], false};
    auto [start, last] = starts.equal_range(end.place());
    for (int n = 0; n < max_compared && start != last; ++n, ++start)
      if (start->second != c && !turns_back(end, start_of(start->second)))
      {
        next[c] = start->second;
        starts.erase(start);
        break;
      }
  }
  return next;
}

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

Paths chain_cells(const SkeletonDraft &draft, const Paths &cells)
{
  const std::vector<int> next = find_next_cells(draft, cells);
  std::vector<bool> follows(cells.size()), is_taken(cells.size());
  for (const int c : next)
    if (c >= 0)
      follows[c] = true;
  Paths paths;
  // The cells that the first round leaves form rings.
  for (const bool in_ring : {false, true})
    for (int first = 0; first < int(cells.size()); ++first)
      if (!is_taken[first] && follows[first] == in_ring && cells[first].size() > 1)
      {
        std::vector<int> &path = paths.emplace_back();
        for (int c = first; c >= 0 && !is_taken[c]; c = next[c])
        {
          is_taken[c] = true;
          path.insert(path.end(), cells[c].begin(), cells[c].end());
        }
      }
  return paths;
}

bool paths_overlap(const SkeletonDraft &draft, const Paths &paths)
{
  // Ends that run together lie in the same box of this size, or in neighbouring ones.
  double box_size = 0;
  for (const DraftNode &node : draft.nodes)
    box_size = std::max(box_size, max_offset * node.radius);
  if (box_size == 0)
    return false;
  constexpr int n_neighbourhood_boxes = 27;
  std::map<std::array<double, 3>, std::vector<PathEnd>> ends_in;
  std::vector<bool> overlaps(paths.size());
  for (const std::vector<int> &path : paths)
    for (const bool is_start : {true, false})
    {
      if (path.size() < 2)
        continue;
      const PathEnd end{&draft.nodes, &path, is_start};
      const Vector3 box = (end.node(0).position / box_size).array().floor();
      for (int k = 0; k < n_neighbourhood_boxes; ++k)
      {
        const int dx = k % 3 - 1, dy = k / 3 % 3 - 1, dz = k / 9 - 1;
        const auto others = ends_in.find({box.x() + dx, box.y() + dy, box.z() + dz});
        if (others == ends_in.end())
          continue;
        for (const PathEnd &other : others->second)
          if (other.path != &path && run_together(end, other))
            overlaps[&path - paths.data()] = overlaps[other.path - paths.data()] = true;
      }
      if (std::vector<PathEnd> &own = ends_in[{box.x(), box.y(), box.z()}];
          own.size() < max_compared)
        own.push_back(end);
    }
  return 2 * std::size_t(std::count(overlaps.begin(), overlaps.end(), true)) > paths.size();
}

std::vector<Edge> merge_paths(SkeletonDraft &draft, const Paths &paths)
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
