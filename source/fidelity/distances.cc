#include "fidelity/distances.h"

#include "skeleton/perpendicular.h"

#include <cmath>

namespace plant_diffusion::fidelity
{
namespace
{
/// One search from the center of a section bounds the distance of its whole rim. Only where that
/// bound reaches the first level are points of the rim looked at.
constexpr double negligible = distance_levels.front().distance;
/// With this many, one lies within 23 degrees of the worst, and is at most 0.08 radii better.
constexpr int n_rim_points = 8;
/// In radii: a point of a cone that is deeper than this inside another is hidden.
constexpr double hiding_depth = 0.1;

/// Adds up how much of a surface is beyond each level.
class Tally
{
public:
  /// A sample stands for a length of a tube, and for a share of the way around it.
  void add(double distance, double length, double radius)
  {
    all.add(length, radius);
    for (std::size_t k = 0; k < beyond.size() && distance > distance_levels[k].distance; ++k)
      beyond[k].add(length, radius);
  }

  std::array<double, distance_levels.size()> shares() const
  {
    std::array<double, distance_levels.size()> result{};
    for (std::size_t k = 0; k < beyond.size() && all.length > 0; ++k)
      result[k] = (beyond[k].length / all.length + beyond[k].area / all.area) / 2;
    return result;
  }

private:
  struct Amount
  {
    double length = 0, area = 0;

    void add(double more, double radius)
    {
      length += more;
      area += more * radius;
    }
  };

  Amount all;
  std::array<Amount, distance_levels.size()> beyond;
};

void keep_larger(Extreme &largest, const Extreme &other)
{
  if (other.value > largest.value)
    largest = other;
}
} // namespace

Distances measure_gaps(const SkeletonOutline &given, const BranchGraph &graph,
                       const MeshOutline &made)
{
  const std::vector<SkeletonNode> &nodes = given.skeleton.nodes;
  Distances result;
  for (const Branch &branch : graph.branches)
    result.largest.push_back({0, nodes[branch.last_node].id, nodes[branch.last_node].position});
  Tally tally;

  const auto sample = [&](std::size_t k, double t, double length)
  {
    const cloud::Cone &cone = given.cones[k];
    const int node = given.node_of_cone[k];
    const Vector3 center = cone.at(t);
    // The unit is the mean radius, since that of a pointed tip is next to nothing.
    const double radius = cone.radius_at(t), unit = cone.radius_at(0.5);
    const auto note = [&](double gap, const Vector3 &point, double weight)
    {
      tally.add(gap, weight, radius);
      keep_larger(result.largest[graph.branch_of_node[node]], {gap, nodes[node].id, point});
    };
    if (const double bound = (made.nearest(center).distance + radius) / unit; bound <= negligible)
      return note(bound, center, length);

    const Vector3 along = (given.edges[node].end - given.edges[node].start).normalized();
    const Vector3 x = perpendicular(along, Vector3::UnitZ()), y = cross(along, x);
    for (int j = 0; j < n_rim_points; ++j)
    {
      const double angle = 2 * pi * j / n_rim_points;
      const Vector3 point = center + radius * (std::cos(angle) * x + std::sin(angle) * y);
      const double gap = made.nearest(point).distance / unit;
      if (gap <= negligible || given.nearest(point).distance > -hiding_depth)
        note(gap, point, length / n_rim_points);
    }
  };

  for (std::size_t k = 0; k < given.cones.size(); ++k)
  {
    sample(k, 0.5, given.cones[k].length());
    // The largest gaps are at corners and tips, but these are no share of the surface.
    if (k + 1 == given.cones.size() || given.node_of_cone[k + 1] != given.node_of_cone[k])
      sample(k, 1, 0);
  }
  result.share_beyond = tally.shares();
  return result;
}

Distances measure_bulges(const MeshOutline &made, const SkeletonOutline &given)
{
  Distances result;
  Tally tally;
  for (const Ring &ring : made.rings)
  {
    const model::Part &part = *made.model.parts[ring.section.part].part;
    const model::Section &section = part.sections[ring.section.section];
    if (ring.section.section == part.tubes[section.tube].first_section)
      result.largest.push_back({0, section.node, ring.center});
    const double length =
        ring.share > 0 ? ring.share * (ring.center - made.rings[ring.parent].center).norm() : 0;
    const auto note = [&](double bulge, const Vector3 &point, double weight)
    {
      tally.add(bulge, weight, ring.radius);
      keep_larger(result.largest.back(), {bulge, section.node, point});
    };

    const cloud::Nearest nearest = given.nearest(ring.center);
    const cloud::Cone &cone = given.cones[nearest.object];
    if (const double bound =
            nearest.distance + ring.reach / cone.radius_at(cone.project(ring.center));
        bound <= negligible)
    {
      note(bound, ring.center, length);
      continue;
    }
    const std::vector<Vector3> vertices = made.vertices_of(ring);
    for (std::size_t j = 0; j < n_rim_points; ++j)
    {
      const Vector3 &vertex = vertices[j * vertices.size() / n_rim_points];
      note(given.nearest(vertex).distance, vertex, length / n_rim_points);
    }
  }
  result.share_beyond = tally.shares();
  return result;
}
} // namespace plant_diffusion::fidelity
