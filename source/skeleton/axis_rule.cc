#include "skeleton/axis_rule.h"
#include "skeleton/axis_points.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <cmath>

namespace plant_diffusion
{
namespace
{
// A child's score is a weighted sum. The cosine of its turn has the weight 1.

/// On the share of the outlook that it fills: a stub loses even to a child at a right angle.
constexpr double stub_weight = 4;
/// On the logarithm of its radius: 1.4 times the radius makes up for a right angle.
constexpr double radius_weight = 3;
/// On its depth over the greatest. With the emphasis on length, a child of half the depth has to be
/// 1.65 times as thick; otherwise depth counts about as much as direction.
constexpr double emphasized_depth_weight = 3, balanced_depth_weight = 1.2;
/// Scores within this of each other are a tie, so that rounding does not decide between them.
constexpr double tie = 1e-6;
/// In radii. Depths below this are all alike, and are not divided by.
constexpr double least_depth = 1e-9;
/// The direction of an axis is its chord over this many radii, which evens out noise.
constexpr double heading_length = 3;
/// A chord below this share of that length has come back to its start, and has no direction.
constexpr double min_chord_share = 1e-6;

/// The file's own axis is not followed into a child with less than this share of the radius of both
/// the junction and the rule's choice: that limb would have to be grafted on a twig.
constexpr double min_given_radius_share = 0.5;
/// Nor into one that ends within this many radii of the junction, which a graft needs as room.
constexpr double min_given_depth = 3;

/// Whether the file says that a child carries its parent's axis on.
bool is_given(const std::vector<SkeletonNode> &nodes, int child)
{
  return nodes[child].axis >= 0 && nodes[child].axis == nodes[nodes[child].parent].axis;
}

/// The points that an axis has passed, with their arc lengths.
class Trail
{
public:
  explicit Trail(const Vector3 &start) : points{start}, s{0} {}

  void append(const SkeletonNode &node)
  {
    if (merges_with(node, points.back()))
      return;
    s.push_back(s.back() + (node.position - points.back()).norm());
    points.push_back(node.position);
  }

  /// The unit chord over the last `length`, or over all there is. Where that has no direction it is
  /// the last edge's, or 0 without one.
  Vector3 heading(double length) const
  {
    const double from = s.back() - length;
    const std::size_t k = std::lower_bound(s.begin(), s.end(), from) - s.begin();
    Vector3 start = points[k];
    if (k > 0)
      start += (s[k] - from) / (s[k] - s[k - 1]) * (points[k - 1] - points[k]);
    if (points.size() > 1 && (points.back() - start).norm() <= min_chord_share * length)
      start = points[points.size() - 2];
    return (points.back() - start).normalized();
  }

private:
  std::vector<Vector3> points;
  std::vector<double> s;
};

/// Where an axis comes from: for a lateral its junction, and for a root that is a junction its
/// stub.
Vector3 origin_of(const SkeletonTree &tree, int first_node)
{
  const SkeletonNode &node = tree.skeleton.nodes[first_node];
  if (node.parent >= 0)
    return tree.skeleton.nodes[node.parent].position;
  return tree.is_junction(first_node) && node.radius > 0 ? root_stub_start(tree, first_node)
                                                         : node.position;
}

/// The best of the children that `counts` takes, or -1 if it takes none.
template <class Filter>
int best_among(const SkeletonTree &tree, int junction, const Trail &trail,
               AxisRule::Emphasis emphasis, Filter counts)
{
  int best = -1;
  for (int c = tree.first_child[junction]; c >= 0; c = tree.next_sibling[c])
    if (counts(c) && (best < 0 || tree.depth[c] > tree.depth[best]))
      best = c;
  const double radius = tree.skeleton.nodes[junction].radius;
  if (best < 0 || !(radius > 0))
    return best;

  const double deepest = std::max(tree.depth[best], least_depth * radius);
  const Vector3 heading = trail.heading(heading_length * radius);
  double most = -HUGE_VAL;
  for (int c = tree.first_child[junction]; c >= 0; c = tree.next_sibling[c])
  {
    if (!counts(c))
      continue;
    const auto [direction, mean_radius] = tree.look_ahead(c);
    double score =
        stub_weight * std::min(tree.depth[c] / (SkeletonTree::outlook_length * radius), 1.0) +
        radius_weight * std::log(mean_radius / radius);
    if (emphasis == AxisRule::Emphasis::length)
      score += emphasized_depth_weight * tree.depth[c] / deepest;
    else
      score += direction.dot(heading);
    if (emphasis == AxisRule::Emphasis::balanced)
      score += balanced_depth_weight * tree.depth[c] / deepest;
    if (score > most + tie)
    {
      most = score;
      best = c;
    }
  }
  return best;
}

int best_child(const SkeletonTree &tree, int junction, const Trail &trail,
               AxisRule::Emphasis emphasis)
{
  const auto &nodes = tree.skeleton.nodes;
  const int best = best_among(tree, junction, trail, emphasis, [](int) { return true; });
  const int given =
      best_among(tree, junction, trail, emphasis, [&](int c) { return is_given(nodes, c); });
  const double radius = nodes[junction].radius;
  if (given < 0 || given == best || !(radius > 0))
    return given < 0 ? best : given;
  const bool can_carry =
      tree.depth[given] >= min_given_depth * radius &&
      tree.look_ahead(given).mean_radius >=
          min_given_radius_share * std::min(tree.look_ahead(best).mean_radius, radius);
  return can_carry ? given : best;
}

/// The radius of a child's axis where it is clear of the junction. Of the stubs that never get
/// clear, one that carries straight on is the end of a cut stem, and keeps its radius. Any other is
/// a bump on the host, and gets 0.
double radius_beyond_junction(const std::vector<SkeletonNode> &nodes,
                              const std::vector<int> &children, int child)
{
  // In radii of the junction. Nearer nodes share points with the host, and so measure too thick.
  constexpr double clear_distance = 1.5;
  // The cosine of 26 degrees, within which a stub carries straight on.
  constexpr double min_straightness = 0.9;
  const SkeletonNode &junction = nodes[nodes[child].parent];
  for (int i = child;; i = children[i])
  {
    const Vector3 reach = nodes[i].position - junction.position;
    if (reach.norm() > clear_distance * junction.radius)
      return nodes[i].radius;
    if (children[i] < 0)
    {
      const Vector3 heading = junction.position - nodes[std::max(junction.parent, 0)].position;
      return reach.normalized().dot(heading.normalized()) > min_straightness ? nodes[i].radius : 0;
    }
  }
}

/// From the tips down, since the choice needs the axes beyond a junction.
std::vector<int> children_by_borne_length(const Skeleton &skeleton)
{
  // A lower ratio would let noise in the radii decide. A higher one would lead the axis off a
  // pruned trunk, which is thicker than its laterals but bears less.
  constexpr double clearly_thicker = 1.3;
  const auto &nodes = skeleton.nodes;
  const std::vector<double> borne = borne_lengths(skeleton);
  std::vector<int> children(nodes.size(), -1);
  const auto wins = [&](int child, int rival)
  {
    const double own = radius_beyond_junction(nodes, children, child),
                 other = radius_beyond_junction(nodes, children, rival);
    if (is_given(nodes, child) != is_given(nodes, rival))
      return is_given(nodes, child) ? own >= min_given_radius_share * other
                                    : other < min_given_radius_share * own;
    return borne[child] > borne[rival] ? other <= clearly_thicker * own
                                       : own > clearly_thicker * other;
  };
  for (int i = static_cast<int>(nodes.size()) - 1; i >= 0; --i)
    if (const int p = nodes[i].parent; p >= 0 && (children[p] < 0 || wins(i, children[p])))
      children[p] = i;
  return children;
}

void lead_to_tip(const SkeletonTree &tree, NodeId tip, std::vector<int> &children)
{
  const auto &nodes = tree.skeleton.nodes;
  const auto found = std::find_if(nodes.begin(), nodes.end(),
                                  [tip](const SkeletonNode &node) { return node.id == tip; });
  if (found == nodes.end() || tree.first_child[found - nodes.begin()] >= 0)
    throw InputError({tree.skeleton.source},
                     "the main stem is to end at node " + std::to_string(tip) +
                         ", which is not a tip of the skeleton",
                     "Give the id of a tip, or none to take the longest path.");
  for (int i = static_cast<int>(found - nodes.begin()); nodes[i].parent >= 0; i = nodes[i].parent)
    children[nodes[i].parent] = i;
}
} // namespace

std::vector<double> borne_lengths(const Skeleton &skeleton)
{
  const auto &nodes = skeleton.nodes;
  std::vector<double> borne(nodes.size(), 0);
  for (std::size_t i = nodes.size(); i-- > 0;)
    if (const int p = nodes[i].parent; p >= 0)
    {
      borne[i] += (nodes[i].position - nodes[p].position).norm();
      borne[p] += borne[i];
    }
  return borne;
}

std::vector<int> axis_children(const SkeletonTree &tree, const AxisRule &rule)
{
  const auto &nodes = tree.skeleton.nodes;
  std::vector<int> children = rule.emphasis == AxisRule::Emphasis::borne_length
                                  ? children_by_borne_length(tree.skeleton)
                                  : std::vector<int>(nodes.size(), -1);
  if (rule.main_tip)
    lead_to_tip(tree, *rule.main_tip, children);
  for (int first = 0; first < static_cast<int>(nodes.size()); ++first)
  {
    if (const int p = nodes[first].parent; p >= 0 && children[p] == first)
      continue;
    Trail trail(origin_of(tree, first));
    for (int i = first; i >= 0; i = children[i])
    {
      trail.append(nodes[i]);
      if (children[i] < 0)
        children[i] =
            tree.is_junction(i) ? best_child(tree, i, trail, rule.emphasis) : tree.first_child[i];
    }
  }
  return children;
}
} // namespace plant_diffusion
