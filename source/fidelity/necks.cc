#include "fidelity/necks.h"

#include "skeleton/branch_graph.h"

#include <algorithm>
#include <map>

namespace plant_diffusion::fidelity
{
namespace
{
// Lengths are in radii of the junction, unless they name another.

/// The way runs this far to either side of a junction, which is clear of its blend or collar.
constexpr double way_length = 6;
/// A way through the mesh that goes further from the junction joins two branches that only cross.
constexpr double max_detour = 14;
/// In radii of the arm: sections this near to an end of the way do not count, since the mesh may be
/// narrowing there for a thinner node beyond it.
constexpr double end_margin = 2;
/// In radii of the arm: an end that is further from the mesh has no tube. That is a gap, not a
/// neck.
constexpr double max_miss = 2.5;
/// Of the way around: a usual patch takes about a quarter, and a narrow one a twelfth or less.
constexpr double max_narrow_share = 0.125;

/// Where a way along the skeleton ends, and the least radius up to there.
struct WayEnd
{
  Vector3 position;
  double least_radius;
};

/// Moves the end along a cone until it is `reach` from the origin, and returns whether it got
/// there.
bool advance(WayEnd &end, const cloud::Cone &cone, const Vector3 &origin, double reach)
{
  const double before = (cone.start - origin).norm(), after = (cone.end - origin).norm();
  const double t = after > reach ? (reach - before) / (after - before) : 1;
  end = {cone.at(t), std::min({end.least_radius, cone.start_radius, cone.radius_at(t)})};
  return after >= reach;
}

/// -1 at a tip.
std::vector<int> thickest_children(const std::vector<SkeletonNode> &nodes)
{
  std::vector<int> thickest(nodes.size(), -1);
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
    if (const int p = nodes[i].parent;
        p >= 0 && (thickest[p] < 0 || nodes[i].radius >= nodes[thickest[p]].radius))
      thickest[p] = i;
  return thickest;
}

WayEnd walk_ahead(const SkeletonOutline &given, const std::vector<int> &thickest_child, int arm,
                  double reach)
{
  const Vector3 &origin = given.edges[arm].start;
  WayEnd end{origin, cloud::infinity};
  for (int node = arm; node >= 0 && !advance(end, given.edges[node], origin, reach);)
    node = thickest_child[node];
  return end;
}

WayEnd walk_back(const SkeletonOutline &given, int junction, double reach)
{
  const Vector3 &origin = given.edges[junction].end;
  WayEnd end{origin, cloud::infinity};
  for (int node = junction; node >= 0; node = given.skeleton.nodes[node].parent)
    if (const cloud::Cone &edge = given.edges[node];
        advance(end, {edge.end, edge.start, edge.end_radius, edge.start_radius}, origin, reach))
      break;
  return end;
}

/// Such a ring parts nothing, since the lateral's cells lead around it. The narrow patches of a
/// crown do not count: they carry little, and would hide all rings along the crown.
bool is_inside_patch(const Model &model, const Ring &ring)
{
  const model::Section &section =
      model.parts[ring.section.part].part->sections[ring.section.section];
  const int n_around = model.layout.graded(section.grade).n_around;
  return std::any_of(section.openings.begin(), section.openings.end(),
                     [&](const model::Opening &opening)
                     { return opening.row > 0 && opening.width > max_narrow_share * n_around; });
}

/// The narrowest ring on the mesh's way between two points, or -1 if there is no such way near the
/// junction. `radius` is the arm's.
int narrowest_between(const MeshOutline &made, const Vector3 &from, const Vector3 &to,
                      const SkeletonNode &junction, double radius)
{
  const cloud::Nearest first = made.nearest(from), last = made.nearest(to);
  if (std::max(first.distance, last.distance) > max_miss * radius)
    return -1;
  int narrowest = -1;
  // A ring's parent has a lower index, so the two ends meet where their ways to the root do.
  for (int a = first.object, b = last.object; a != b;)
  {
    int &later = a > b ? a : b;
    later = made.rings[later].parent;
    if (later < 0)
      return -1;
    const Ring &ring = made.rings[later];
    if ((ring.center - junction.position).norm() > max_detour * junction.radius)
      return -1;
    const bool counts =
        !is_inside_patch(made.model, ring) &&
        std::min((ring.center - from).norm(), (ring.center - to).norm()) > end_margin * radius;
    if (counts && (narrowest < 0 || ring.radius < made.rings[narrowest].radius))
      narrowest = later;
  }
  return narrowest;
}
} // namespace

std::vector<Extreme> measure_necks(const SkeletonOutline &given, const MeshOutline &made)
{
  const std::vector<SkeletonNode> &nodes = given.skeleton.nodes;
  const std::vector<int> n_children = count_children(given.skeleton);
  const std::vector<int> thickest_child = thickest_children(nodes);
  std::map<int, Extreme> by_ring;
  for (int arm = 0; arm < static_cast<int>(nodes.size()); ++arm)
  {
    const int junction = nodes[arm].parent;
    if (junction < 0 || n_children[junction] < 2)
      continue;
    const double reach = way_length * nodes[junction].radius;
    const WayEnd ahead = walk_ahead(given, thickest_child, arm, reach);
    const WayEnd behind = walk_back(given, junction, reach);
    const double radius = std::min(ahead.least_radius, behind.least_radius);
    const int ring =
        narrowest_between(made, ahead.position, behind.position, nodes[junction], radius);
    if (ring < 0)
      continue;
    const double ratio = made.rings[ring].radius / radius;
    const Extreme neck{ratio * ratio, nodes[arm].id, made.rings[ring].center};
    if (Extreme &kept = by_ring.emplace(ring, neck).first->second; neck.value < kept.value)
      kept = neck;
  }

  std::vector<Extreme> necks;
  necks.reserve(by_ring.size());
  for (const auto &entry : by_ring)
    necks.push_back(entry.second);
  return necks;
}
} // namespace plant_diffusion::fidelity
