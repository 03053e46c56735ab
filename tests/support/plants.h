#pragma once

// Synthetic skeletons and scans for tests and benchmarks. A seed gives the same plant with every
// standard library. Ids count from 1 in the order of the nodes.

#include "skeleton/branch_graph.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace plant_diffusion::synthetic
{
class Random
{
public:
  explicit Random(unsigned int seed) : engine(seed) {}

  double uniform(double low = 0, double high = 1)
  {
    return low + (high - low) * (static_cast<double>(engine()) + 0.5) / 4294967296.0;
  }

  double normal()
  {
    const double size = std::sqrt(-2 * std::log(uniform()));
    return size * std::cos(uniform(0, 2 * pi));
  }

  /// Three independent standard normal coordinates.
  Vector3 vector() { return Vector3{normal(), normal(), normal()}; }

  Vector3 unit_normal_to(const Vector3 &axis) { return cross(axis, vector()).normalized(); }

private:
  std::mt19937 engine;
};

/// The unit vector at a polar angle from +z and an azimuth from +x, in degrees.
inline Vector3 direction(double polar, double azimuth = 0)
{
  const double p = polar * pi / 180, a = azimuth * pi / 180;
  return {std::sin(p) * std::cos(a), std::sin(p) * std::sin(a), std::cos(p)};
}

/// Returns the index of the new node.
inline int add_node(Skeleton &skeleton, int parent, const Vector3 &position, double radius)
{
  const int index = static_cast<int>(skeleton.nodes.size());
  skeleton.nodes.push_back({position, radius, parent, index + 1});
  return index;
}

inline Skeleton polyline(const std::vector<Vector3> &points, double radius = 1)
{
  Skeleton result;
  int last = -1;
  for (const Vector3 &point : points)
    last = add_node(result, last, point, radius);
  return result;
}

/// A parent from below and children in the given directions, all alike and meeting at the origin.
inline Skeleton star(const std::vector<Vector3> &directions, double length = 30, double radius = 1)
{
  Skeleton result = polyline({{0, 0, -length}, {0, 0, 0}}, radius);
  for (const Vector3 &heading : directions)
    add_node(result, 1, length * heading, radius);
  return result;
}

struct Lateral
{
  /// Angles are as in `direction`.
  double height, polar, azimuth, radius;
};

/// A stem of radius 1 up the z axis, with laterals of length 6 + 20 radii.
inline Skeleton stem(std::vector<Lateral> laterals, double length = 30)
{
  std::stable_sort(laterals.begin(), laterals.end(),
                   [](const Lateral &a, const Lateral &b) { return a.height < b.height; });
  Skeleton result = polyline({{0, 0, 0}});
  int top = 0;
  for (const Lateral &lateral : laterals)
  {
    const Vector3 foot(0, 0, lateral.height);
    if (foot != result.nodes[top].position)
      top = add_node(result, top, foot, 1);
    const Vector3 reach = (6 + 20 * lateral.radius) * direction(lateral.polar, lateral.azimuth);
    add_node(result, top, foot + reach, lateral.radius);
  }
  add_node(result, top, {0, 0, length}, 1);
  return result;
}

/// A tapering tree of 2^depth tips, in mm. The trunk is 380 long with radius 14; each fork opens
/// by 60 to 90 degrees into edges 0.8 times as long and 0.82 times as thick.
inline Skeleton forked_tree(int depth, unsigned int seed = 1)
{
  Random random(seed);
  Skeleton result = polyline({{0, 0, 0}, {0, 0, 380}}, 14);
  for (int fork = 1; fork < (1 << depth); ++fork)
  {
    const SkeletonNode node = result.nodes[fork];
    const Vector3 along = 0.8 * (node.position - result.nodes[node.parent].position);
    const Vector3 aside = along.norm() * random.unit_normal_to(along);
    for (const double side : {1.0, -1.0})
    {
      const Vector3 turn = direction(side * random.uniform(30, 45));
      add_node(result, fork, node.position + turn.z() * along + turn.x() * aside,
               0.82 * node.radius);
    }
  }
  return result;
}

/// The same plant, scaled about the origin and then moved.
inline Skeleton placed(Skeleton skeleton, double scale, const Vector3 &offset)
{
  for (SkeletonNode &node : skeleton.nodes)
  {
    node.position = scale * node.position + offset;
    node.radius *= scale;
  }
  return skeleton;
}

/// Up to `n` points spread evenly over the cones of a skeleton, without those inside another
/// cone, and moved by `noise` local radii. The time is `n` times the number of nodes.
inline std::vector<Vector3> surface_points(const Skeleton &skeleton, std::size_t n,
                                           double noise = 0, unsigned int seed = 1)
{
  struct Cone
  {
    Vector3 start, axis;
    double radius, widening;
  };
  std::vector<Cone> cones;
  std::vector<double> area_so_far;
  const std::vector<double> start_radius = start_radii(skeleton);
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
    if (const SkeletonNode &node = skeleton.nodes[i]; node.parent >= 0)
    {
      const Vector3 &start = skeleton.nodes[node.parent].position;
      cones.push_back(
          {start, node.position - start, start_radius[i], node.radius - start_radius[i]});
      const double area = cones.back().axis.norm() * (start_radius[i] + node.radius);
      area_so_far.push_back(area + (area_so_far.empty() ? 0 : area_so_far.back()));
    }

  Random random(seed);
  std::vector<Vector3> result;
  result.reserve(n);
  for (std::size_t i = 0; i < n; ++i)
  {
    const auto drawn = std::lower_bound(area_so_far.begin(), area_so_far.end(),
                                        random.uniform(0, area_so_far.back()));
    const Cone &cone = cones[drawn - area_so_far.begin()];
    const double t = random.uniform(), radius = cone.radius + t * cone.widening;
    const Vector3 point = cone.start + t * cone.axis + radius * random.unit_normal_to(cone.axis);
    const auto hides = [&point](const Cone &other)
    {
      const double s =
          std::clamp((point - other.start).dot(other.axis) / other.axis.squaredNorm(), 0.0, 1.0);
      const double inside = 0.95 * (other.radius + s * other.widening);
      return (point - other.start - s * other.axis).squaredNorm() < inside * inside;
    };
    if (std::none_of(cones.begin(), cones.end(), hides))
      result.emplace_back(point + noise * radius * random.vector());
  }
  return result;
}
} // namespace plant_diffusion::synthetic
