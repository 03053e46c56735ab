#include "cloud/radii/nearest_points.h"

#include "cloud/geometry/point_index.h"

#include <Eigen/Eigenvalues>

#include <algorithm>
#include <optional>

namespace plant_diffusion::cloud
{
namespace
{
/// A side is empty if no neighbour rises above the point by this share of the furthest one's
/// distance. It allows for noise and the stem's curvature; more would pass points inside a solid.
constexpr double max_rise = 0.3;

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
        { return (cloud[other.object] - point).dot(side) > max_rise * neighbors.back().distance; });
  };
  return is_empty(normal) || is_empty(-normal);
}
} // namespace

void set_radii_by_nearest_points(Skeleton &skeleton, const std::vector<Vector3> &cloud, int k)
{
  const PointIndex index(cloud);
  // Only the points near a node are ever classified.
  std::vector<std::optional<bool>> is_outer(cloud.size());
  for (SkeletonNode &node : skeleton.nodes)
  {
    std::vector<int> taken;
    const auto is_next = [&](int i)
    {
      std::optional<bool> &outer = is_outer[i];
      if (!outer)
        outer = is_one_sided(cloud[i], cloud, index.nearest(cloud[i], k + 1));
      return *outer && std::find(taken.begin(), taken.end(), i) == taken.end();
    };
    node.radius = index.nearest(node.position, 1)[0].distance;
    for (int n = 1; n <= k; ++n)
      if (const Nearest next = index.nearest_if(node.position, infinity, is_next); next.object >= 0)
      {
        taken.push_back(next.object);
        node.radius += (next.distance - node.radius) / n;
      }
  }
}
} // namespace plant_diffusion::cloud
