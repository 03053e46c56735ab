#include "cloud/crossings.h"

#include "cloud/geometry/cone.h"

#include "skeleton/branch_graph.h"

#include <map>

namespace plant_diffusion
{
using namespace cloud;

namespace
{
/// An overlap below this share of the thinner radius is a touch, within the error of the radii.
constexpr double min_overlap = 0.1;

/// The two sides of a loop stand apart where their axes are this many times the sum of their radii
/// from each other. The margin above 1 keeps a narrow junction from counting as a crossing.
constexpr double min_gap = 1.5;

/// A loop shorter than this many sums of the radii lies within its junction.
constexpr double min_loop_length = 3;

/// The sides are compared at this many steps, which trades missing a short gap against time.
constexpr int n_steps = 8;

/// An edge is cut into segments of the mean edge's length, or its box would hold much of the plant.
/// Below this many radii a shorter segment has hardly a smaller box.
constexpr double min_segment_length = 4;

/// A point on the edge that ends at a node, by its distance along the branches from the root.
struct TreePoint
{
  int edge;
  double depth;
};

/// Walks towards the roots in logarithmic time, by the jump pointers of Myers (1983).
class Ancestry
{
public:
  explicit Ancestry(const Skeleton &skeleton) : nodes(skeleton.nodes)
  {
    const std::vector<double> start_radius = start_radii(skeleton);
    for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
    {
      const int p = nodes[i].parent;
      edges.push_back(
          {nodes[p < 0 ? i : p].position, nodes[i].position, start_radius[i], nodes[i].radius});
      depth.push_back(p < 0 ? 0 : depth[p] + edges[i].length());
      level.push_back(p < 0 ? 0 : level[p] + 1);
      if (p < 0)
        jump.push_back(i);
      else
        jump.push_back(level[p] + level[jump[jump[p]]] == 2 * level[jump[p]] ? jump[jump[p]] : p);
    }
  }

  /// The depth at which the paths from two points to the root meet; negative in different trees.
  double meeting_depth(const TreePoint &first, const TreePoint &second) const
  {
    int a = first.edge, b = second.edge;
    if (level[a] < level[b])
      std::swap(a, b);
    while (level[a] > level[b])
      a = level[jump[a]] >= level[b] ? jump[a] : nodes[a].parent;
    while (a != b && level[a] > 0)
      std::tie(a, b) = jump[a] != jump[b] ? std::pair(jump[a], jump[b])
                                          : std::pair(nodes[a].parent, nodes[b].parent);
    return a != b ? -1 : std::min({depth[a], first.depth, second.depth});
  }

  /// The position and the radius at a depth on the path from an edge to the root.
  std::pair<Vector3, double> ball(int edge, double at) const
  {
    while (level[edge] > 0 && depth[nodes[edge].parent] >= at)
      edge = depth[jump[edge]] >= at ? jump[edge] : nodes[edge].parent;
    const double length = edges[edge].length(),
                 t = length > 0 ? 1 - (depth[edge] - at) / length : 1;
    return {edges[edge].at(t), edges[edge].radius_at(t)};
  }

  std::vector<Cone> edges;
  std::vector<double> depth;

private:
  const std::vector<SkeletonNode> &nodes;
  std::vector<int> level, jump;
};

/// The path through the tree between two points that touch is a loop. At a junction its two sides
/// stay in touch all the way; at a crossing they stand apart somewhere.
bool encloses_gap(const Ancestry &tree, const TreePoint &a, const TreePoint &b, double radii)
{
  const double meeting = tree.meeting_depth(a, b), length = a.depth + b.depth - 2 * meeting;
  if (meeting < 0)
    return true;
  const auto ball_at = [&](double s)
  {
    return s <= a.depth - meeting ? tree.ball(a.edge, a.depth - s)
                                  : tree.ball(b.edge, b.depth - (length - s));
  };
  for (int k = 1; k < n_steps && length > min_loop_length * radii; ++k)
  {
    const double s = 0.5 * length * k / n_steps;
    const auto [one, one_radius] = ball_at(s);
    const auto [other, other_radius] = ball_at(length - s);
    if ((one - other).norm() > min_gap * std::max(radii, one_radius + other_radius))
      return true;
  }
  return false;
}

/// The parameters of the nearest points of two axes.
std::pair<double, double> closest_approach(const Cone &a, const Cone &b)
{
  const Vector3 u = a.end - a.start, v = b.end - b.start, normal = cross(u, v);
  const double squared = normal.squaredNorm();
  const double s = squared > 0 ? cross(b.start - a.start, v).dot(normal) / squared : 0;
  const double t = b.project(a.at(std::clamp(s, 0.0, 1.0)));
  return {a.project(b.at(t)), t};
}
} // namespace

std::vector<Repair> find_crossings(const Skeleton &skeleton)
{
  const Ancestry tree(skeleton);
  const std::vector<int> branch_of = make_branch_graph(skeleton).branch_of_node;
  double mean_length = 0;
  for (const Cone &edge : tree.edges)
    mean_length += edge.length() / tree.edges.size();

  std::vector<Cone> segments;
  std::vector<TreePoint> starts;
  for (int i = 0; i < static_cast<int>(tree.edges.size()); ++i)
    if (const Cone &edge = tree.edges[i]; edge.length() > 0)
    {
      const double n =
          std::ceil(edge.length() / std::max(mean_length, min_segment_length * edge.end_radius));
      for (int k = 0; k < n; ++k)
      {
        const double from = k / n, to = (k + 1) / n;
        segments.push_back({edge.at(from), edge.at(to), edge.radius_at(from), edge.radius_at(to)});
        starts.push_back({i, tree.depth[i] - (1 - from) * edge.length()});
      }
    }

  std::map<std::pair<int, int>, Repair> deepest;
  const auto test = [&](int i, int j)
  {
    const auto [s, t] = closest_approach(segments[i], segments[j]);
    const double r = segments[i].radius_at(s), q = segments[j].radius_at(t);
    const double overlap = r + q - (segments[i].at(s) - segments[j].at(t)).norm();
    const TreePoint a{starts[i].edge, starts[i].depth + s * segments[i].length()};
    const TreePoint b{starts[j].edge, starts[j].depth + t * segments[j].length()};
    const bool are_adjacent =
        branch_of[a.edge] == branch_of[b.edge] && std::abs(a.depth - b.depth) < r + q;
    if (overlap < min_overlap * std::min(r, q) || are_adjacent || !encloses_gap(tree, a, b, r + q))
      return;
    Repair &row = deepest[std::minmax(branch_of[a.edge], branch_of[b.edge])];
    if (overlap > row.size)
      row = {skeleton.nodes[r < q ? a.edge : b.edge].id,
             r < q ? segments[i].at(s) : segments[j].at(t), "branches_cross", overlap};
  };
  const BoxTree boxes(boxes_of(segments));
  for (int i = 0; i < static_cast<int>(segments.size()); ++i)
    boxes.visit_near(segments[i].box(),
                     [&](int j)
                     {
                       if (i < j)
                         test(i, j);
                     });

  std::vector<Repair> result;
  result.reserve(deepest.size());
  for (const auto &entry : deepest)
    result.push_back(entry.second);
  return result;
}
} // namespace plant_diffusion
