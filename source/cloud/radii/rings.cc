#include "cloud/radii/rings.h"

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
} // namespace plant_diffusion::cloud
