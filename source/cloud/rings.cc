#include "rings.h"

#include "quantile.h"

#include <Eigen/LU>

namespace plant_diffusion::cloud
{
namespace
{
/// Neighbouring cones overlap, so the nearest surface need not belong to the nearest edge.
int slide_to_nearest_edge(const std::vector<Cone> &cones, const Axes &axes, int edge,
                          const Vector3 &point)
{
  const double t = cones[edge].foot(point);
  if (t > 0 && t < 1)
    return edge;
  const std::vector<int> &step = t > 0 ? axes.next : axes.previous;
  while (step[edge] >= 0 &&
         cones[step[edge]].distance_to_axis(point) < cones[edge].distance_to_axis(point))
    edge = step[edge];
  return edge;
}

void mark_hidden(std::vector<Ring> &rings, const std::vector<Cone> &cones, const BoxTree &tree,
                 const Axes &axes)
{
  for (std::size_t i = 0; i < cones.size(); ++i)
  {
    const Vector3 &point = cones[i].end;
    const auto test = [&](int other)
    {
      if (axes.order[other] < axes.order[i] && cones[other].height(point) < 0 &&
          cones[other].start_radius > 0.7 * cones[i].end_radius)
        rings[i].hidden = true;
    };
    tree.visit_near(Box().add(point), test);
  }
}

/// One Gauss-Newton step for the centre of a circle, with outliers weighted down. A spring pulls
/// it towards `smooth`, which decides where the points are few.
Vector3 step_to_center(const Ring &ring, double radius, const Vector3 &smooth)
{
  std::vector<double> misses;
  misses.reserve(ring.offsets.size());
  for (const Eigen::Vector3f &offset : ring.offsets)
    misses.push_back(std::abs(offset.norm() - radius));
  const double scale = 2.5 * quantile(misses, 0.5) + 0.02 * radius;

  const double spring = 2 + 0.02 * misses.size();
  Eigen::Matrix4d matrix = spring * Eigen::Matrix4d::Identity();
  matrix(3, 3) = 1;
  Eigen::Vector4d load(spring * smooth.x(), spring * smooth.y(), spring * smooth.z(), 0);
  for (const Eigen::Vector3f &offset : ring.offsets)
  {
    const Vector3 out = offset.cast<double>().normalized();
    const Eigen::Vector4d row(out.x(), out.y(), out.z(), 1);
    const double miss = offset.norm() - radius, weight = 1 / (1 + miss * miss / (scale * scale));
    matrix += weight * row * row.transpose();
    load += weight * miss * row;
  }
  return (matrix.inverse() * load).head<3>();
}
} // namespace

std::vector<Ring> gather_rings(const Skeleton &skeleton, const Axes &axes,
                               const std::vector<Vector3> &cloud)
{
  const std::vector<Cone> cones = cones_of(skeleton, axes);
  const BoxTree tree(boxes_of(cones));
  std::vector<Ring> rings(cones.size());
  mark_hidden(rings, cones, tree, axes);

  for (const Vector3 &point : cloud)
  {
    const auto distance = [&](int i)
    { return rings[i].hidden ? infinity : std::abs(cones[i].height(point)); };
    const int nearest = tree.nearest(point, std::cref(distance)).object;
    if (nearest < 0)
      continue;
    int edge = slide_to_nearest_edge(cones, axes, nearest, point);
    if (skeleton.nodes[edge].parent < 0 && axes.next[edge] >= 0)
      edge = axes.next[edge];
    const double t = cones[edge].foot(point), radius = cones[edge].radius_at(t);
    const int node = t < 0.5 && axes.previous[edge] >= 0 ? axes.previous[edge] : edge;
    const Vector3 offset = point - cones[edge].at(t);

    const bool past_root = t == 0 && skeleton.nodes[node].parent < 0;
    if (past_root || (t == 1 && axes.next[node] < 0))
    {
      const Vector3 tangent = tangent_at(skeleton, axes, node);
      const double overhang = std::abs(offset.dot(tangent));
      if (cross(offset, tangent).norm() < 1.5 * radius &&
          overhang < 2 * radius + cones[edge].length())
        rings[node].overhangs.push_back(overhang);
    }
    else if (!rings[node].hidden && (radius == 0 || offset.norm() < 2 * radius))
      rings[node].offsets.emplace_back(offset.cast<float>());
  }
  return rings;
}

void center_nodes(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings)
{
  const Skeleton before = skeleton;
  for (int i = 0; i < static_cast<int>(before.nodes.size()); ++i)
  {
    const SkeletonNode &node = before.nodes[i];
    const Vector3 tangent = tangent_at(before, axes, i);
    Vector3 smooth = Vector3::Zero();
    if (node.parent >= 0 && axes.next[i] >= 0)
    {
      const Cone chord{before.nodes[node.parent].position, before.nodes[axes.next[i]].position};
      smooth = 0.5 * (chord.at(chord.foot(node.position)) - node.position);
    }
    const Vector3 step = step_to_center(rings[i], node.radius, smooth);
    const double overhang = quantile(rings[i].overhangs, 0.9) * (node.parent < 0 ? -1 : 1);
    skeleton.nodes[i].position += step + (overhang - step.dot(tangent)) * tangent;
  }
}
} // namespace plant_diffusion::cloud
