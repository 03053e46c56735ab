#include <plant_diffusion/base/hexahedron.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

using namespace plant_diffusion;

namespace
{
const std::array<Vector3, 8> cube{
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};

double least_sampled_jacobian(const std::array<Vector3, 8> &corners)
{
  double least = HUGE_VAL;
  for (int n = 0; n < 11 * 11 * 11; ++n)
  {
    const Vector3 at = 0.1 * Eigen::Vector3i(n % 11, n / 11 % 11, n / 121).cast<double>();
    const auto slope = [&](int d) -> Vector3
    { return trilinear(corners, at + Vector3::Unit(d)) - trilinear(corners, at); };
    least = std::min(least, cross(slope(0), slope(1)).dot(slope(2)));
  }
  return least;
}
} // namespace

TEST(Hexahedron, ScaledJacobianMeasuresShearAndIgnoresStretch)
{
  std::array<Vector3, 8> corners = cube;
  for (Vector3 &p : corners)
    p = {100 * p.x() + p.z(), 1e-3 * p.y(), p.z()};
  EXPECT_NEAR(scaled_jacobian(corners), std::sqrt(0.5), 1e-12);
  std::swap_ranges(corners.begin(), corners.begin() + 4, corners.begin() + 4);
  EXPECT_NEAR(scaled_jacobian(corners), -std::sqrt(0.5), 1e-12);
  EXPECT_FALSE(is_valid(corners));
}

TEST(Hexahedron, GoodCornersDoNotMakeACellValid)
{
  const std::array<Vector3, 8> corners{{{2, 1, -2},
                                        {7, 1, 0},
                                        {8, 2, -1},
                                        {-2, 5, -4},
                                        {-3, -2, 3},
                                        {2, 4, 8},
                                        {0, 6, 2},
                                        {-2, 5, 7}}};
  EXPECT_NEAR(scaled_jacobian(corners), 0.216, 1e-3);
  EXPECT_FALSE(is_valid(corners));
}

TEST(Hexahedron, ProofAgreesWithSampling)
{
  std::mt19937 engine(1);
  int n_valid = 0;
  for (int trial = 0; trial < 500; ++trial)
  {
    std::array<Vector3, 8> corners = cube;
    for (Vector3 &p : corners)
      for (int d = 0; d < 3; ++d)
        p[d] += static_cast<double>(engine()) / 4294967296.0;
    const double least = least_sampled_jacobian(corners);
    // Between the samples the Jacobian can be lower by some thousandths.
    if (least <= 0 || least > 0.01)
    {
      EXPECT_EQ(is_valid(corners), least > 0) << trial;
    }
    n_valid += least > 0;
  }
  EXPECT_GT(n_valid, 50);
  EXPECT_LT(n_valid, 450);
}
