#include "cloud/surface_distance.h"

#include "cloud/geometry/cone.h"

namespace plant_diffusion
{
using namespace cloud;

namespace
{
double distance_to_triangle(const Vector3 &point, const std::array<Vector3, 3> &corners)
{
  const Vector3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  double to_edge = infinity;
  for (int i = 0; i < 3; ++i)
  {
    const Cone edge{corners[i], corners[(i + 1) % 3]};
    const bool beyond_edge = cross(edge.end - edge.start, point - edge.start).dot(normal) <= 0;
    if (beyond_edge)
      to_edge = std::min(to_edge, edge.distance_to_axis(point));
  }
  return to_edge < infinity ? to_edge : std::abs((point - corners[0]).dot(normal)) / normal.norm();
}
} // namespace

std::vector<double> distances_to_surface(const std::vector<Vector3> &cloud,
                                         const std::vector<Vector3> &vertices,
                                         const std::vector<std::array<std::uint32_t, 4>> &quads)
{
  std::vector<BoundingBox> boxes(quads.size());
  for (std::size_t i = 0; i < quads.size(); ++i)
    for (const std::uint32_t vertex : quads[i])
      boxes[i].add(vertices[vertex]);
  const BoxTree tree(boxes);

  std::vector<double> result;
  result.reserve(cloud.size());
  for (const Vector3 &point : cloud)
  {
    const auto distance = [&](int quad)
    {
      const auto &[a, b, c, d] = quads[quad];
      return std::min(distance_to_triangle(point, {vertices[a], vertices[b], vertices[c]}),
                      distance_to_triangle(point, {vertices[a], vertices[c], vertices[d]}));
    };
    result.push_back(tree.nearest(point, std::cref(distance)).distance);
  }
  return result;
}
} // namespace plant_diffusion
