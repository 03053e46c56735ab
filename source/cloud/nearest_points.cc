#include "nearest_points.h"

#include "point_index.h"

#include <Eigen/Eigenvalues>

namespace plant_diffusion::cloud
{
namespace
{
/// Whether the neighbours leave a wide cone empty on one side of the point, as they do on a
/// surface and do not inside a solid. The sides tried are the normals of their plane.
bool is_one_sided(const Vector3 &point, const std::vector<Vector3> &cloud,
                  const std::vector<Nearest> &neighbors)
{

  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  for (const Nearest &neighbor : neighbors)
  {
    const Vector3 offset = cloud[neighbor.object] - point;
    moments += offset * offset.transpose();
  }
  const Vector3 normal =
      Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(moments).eigenvectors().col(0);
  const auto is_empty = [&](const Vector3 &side)
  {
    return std::none_of(
        neighbors.begin(), neighbors.end(),
        [&](const Nearest &other)
        { return (cloud[other.object] - point).dot(side) > 0.3 * neighbors.back().distance; });
  };
  return is_empty(normal) || is_empty(-normal);
}
} // namespace

void set_radii_by_nearest_points(Skeleton &skeleton, const std::vector<Vector3> &cloud, int k)
{
  const PointIndex index(cloud);
  std::vector<Vector3> outer;
  for (const Vector3 &point : cloud)
    if (is_one_sided(point, cloud, index.nearest(point, k + 1)))
      outer.push_back(point);
  if (outer.empty())
    outer = cloud;

  const PointIndex outer_index(outer);
  for (SkeletonNode &node : skeleton.nodes)
  {
    const std::vector<Nearest> nearest = outer_index.nearest(node.position, k);
    node.radius = 0;
    for (const Nearest &point : nearest)
      node.radius += point.distance / nearest.size();
  }
}
} // namespace plant_diffusion::cloud
