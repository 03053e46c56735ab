#include "fem/domain/jacobian_bound.h"

#include <gtest/gtest.h>

namespace plant_diffusion::fem
{
namespace
{
/// A cube that is stretched along one axis with the slope (t - 0.3)^2 + least, which is its
/// Jacobian. No node and no sample lies at t = 0.3.
bool proves_cubic(double least, int axis)
{
  const std::vector<double> nodes{0, 0.25, 0.75, 1};
  std::vector<Vector3> points;
  for (int k = 0; k < 64; ++k)
  {
    Vector3 &point = points.emplace_back(nodes[k % 4], nodes[k / 4 % 4], nodes[k / 16]);
    point[axis] = std::pow(point[axis] - 0.3, 3) / 3 + least * point[axis];
  }
  return JacobianBound(nodes).is_positive(points);
}

TEST(JacobianBound, FindsAFoldBetweenItsSamples)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    EXPECT_TRUE(proves_cubic(1, axis));
    EXPECT_TRUE(proves_cubic(1e-3, axis));
    // The nearest sample is 0.05 away, where the Jacobian is still positive.
    EXPECT_FALSE(proves_cubic(-1e-3, axis));
  }
}

TEST(JacobianBound, AQuadraticEdgeFoldsPastItsQuarterPoint)
{
  for (const double middle : {0.24, 0.26, 0.74, 0.76})
  {
    std::vector<Vector3> points;
    points.reserve(27);
    for (int k = 0; k < 27; ++k)
      points.emplace_back(Eigen::Vector3i(k % 3, k / 3 % 3, k / 9).cast<double>() / 2);
    points[1].x() = middle;
    EXPECT_EQ(JacobianBound({0, 0.5, 1}).is_positive(points), middle > 0.25 && middle < 0.75);
  }
}
} // namespace
} // namespace plant_diffusion::fem
