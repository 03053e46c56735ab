#include "support/plants.h"

#include "spline/fairing.h"
#include "spline/fit.h"
#include "spline/volume.h"

#include <gtest/gtest.h>

#include <numeric>

using namespace plant_diffusion;
using namespace plant_diffusion::spline;

namespace
{
/// Sums of a few terms of size 1 are exact to about this.
constexpr double rounding = 1e-12;

Curve random_curve(int degree, synthetic::Random &random)
{
  std::vector<double> breaks{0};
  for (int k = 0; k < 7; ++k)
    breaks.push_back(breaks.back() + random.uniform(0.2, 2));
  Curve curve{clamped_basis(degree, breaks), {}};
  for (int k = 0; k < curve.basis.size(); ++k)
    curve.points.push_back(random.vector());
  return curve;
}

Basis even_basis(double length, int n_spans)
{
  std::vector<double> breaks(n_spans + 1);
  for (int k = 0; k <= n_spans; ++k)
    breaks[k] = length * k / n_spans;
  return clamped_basis(3, breaks);
}

/// A helix of radius 4 and pitch 6 pi, at unit speed.
Vector3 helix(double s)
{
  return {4 * std::cos(s / 5), 4 * std::sin(s / 5), 0.6 * s};
}

FitProblem helix_problem(double noise)
{
  synthetic::Random random(3);
  FitProblem problem;
  for (int i = 0; i <= 150; ++i)
  {
    problem.parameters.push_back(0.2 * i);
    problem.points.emplace_back(helix(0.2 * i) + noise * random.vector());
    problem.smoothing.push_back(0.1);
  }
  return problem;
}
} // namespace

TEST(Basis, IsAPartitionOfUnityAndReproducesTheParameter)
{
  synthetic::Random random(1);
  for (int degree = 2; degree <= max_spline_degree; ++degree)
    for (int trial = 0; trial < 20; ++trial)
    {
      const Basis basis = random_curve(degree, random).basis;
      const double u = random.uniform(basis.start(), basis.end());
      const BasisValues b = basis.at(u),
                        around = periodic_values(degree, 14, random.uniform(-1, 2));
      double reproduced = 0;
      for (int i = 0; i <= degree; ++i)
        reproduced += b.values[i] * basis.greville(b.first + i);
      EXPECT_NEAR(reproduced, u, rounding);
      for (const auto &values : {b.values, around.values})
        EXPECT_NEAR(std::accumulate(values.begin(), values.end(), 0.0), 1, rounding);
    }
}

TEST(Curve, DerivativesMatchDifferences)
{
  synthetic::Random random(2);
  const double h = 1e-5; // Central differences are then good to about 1e-8.
  for (int degree = 3; degree <= max_spline_degree; ++degree)
  {
    const Curve curve = random_curve(degree, random);
    const double u = 0.5 * (curve.basis.knots[degree + 2] + curve.basis.knots[degree + 3]);
    for (const int d : {1, 2})
      EXPECT_LT(
          ((curve.at(u + h, d - 1) - curve.at(u - h, d - 1)) / (2 * h) - curve.at(u, d)).norm(),
          1e-6);
  }
}

TEST(Curve, SplittingKeepsTheShape)
{
  synthetic::Random random(4);
  for (int degree = 2; degree <= max_spline_degree; ++degree)
  {
    const Curve curve = random_curve(degree, random);
    const double end = curve.basis.end();
    for (const auto &[from, to] : {std::pair(0.0, 0.4 * end), std::pair(0.97 * end, end),
                                   std::pair(curve.basis.knots[degree + 2], 0.9 * end)})
    {
      const Curve piece = subcurve(curve, from, to);
      ASSERT_EQ(static_cast<int>(piece.points.size()), piece.basis.size());
      for (int i = 0; i <= 20; ++i)
        EXPECT_LT(
            (piece.at(from + (to - from) * i / 20) - curve.at(from + (to - from) * i / 20)).norm(),
            rounding);
    }
  }
}

TEST(Fit, LeastSquaresAveragesNoiseAndAdamAgrees)
{
  const FitProblem problem = helix_problem(0.05);
  const Basis basis = even_basis(30, 10);
  const Curve direct = fit_by_least_squares(problem, basis), adam = fit_by_adam(problem, basis);
  double squares = 0;
  for (const double u : problem.parameters)
  {
    squares += (direct.at(u) - helix(u)).squaredNorm();
    EXPECT_LT((direct.at(u) - adam.at(u)).norm(), 1e-3);
  }
  // 13 control points keep about 13 / 151 of the noise's variance of 3 * 0.05^2.
  EXPECT_LT(squares / 151, 0.25 * 3 * 0.05 * 0.05);
}

TEST(Fit, KeepsPrescribedEnds)
{
  FitProblem problem = helix_problem(0.05);
  problem.start_tangent = Vector3::UnitY();
  problem.end_tangent = Vector3::UnitZ();
  const Curve curve = fit_by_least_squares(problem, even_basis(30, 10));
  EXPECT_LT((curve.at(30) - problem.points.back()).norm(), rounding);
  EXPECT_LT((curve.tangent(0) - Vector3::UnitY()).norm(), rounding);
  EXPECT_LT((curve.tangent(30) - Vector3::UnitZ()).norm(), rounding);
}

TEST(Frames, LagBehindTheFrenetFrameOfAHelixByItsTorsion)
{
  const Curve curve = fit_by_least_squares(helix_problem(0), even_basis(30, 30));
  const std::vector<Frame> frames = rotation_minimizing_frames(curve, -Vector3::UnitX());
  for (int k = 0; k < 20; ++k)
  {
    const double s = curve.basis.greville(k);
    const Vector3 inward(-std::cos(s / 5), -std::sin(s / 5), 0);
    EXPECT_NEAR(frames[k].angle_of(inward), 0.12 * s, 2e-3);
    EXPECT_NEAR(cross(frames[k].normal, frames[k].binormal).dot(frames[k].tangent), 1, rounding);
  }
}

TEST(Volume, HasTheRadiiAskedFor)
{
  Curve axis{even_basis(10, 3), {}};
  std::vector<double> radii;
  for (int k = 0; k < axis.basis.size(); ++k)
  {
    axis.points.emplace_back(0, 0, axis.basis.greville(k));
    radii.push_back(2 - 0.1 * axis.basis.greville(k));
  }
  for (int degree = 2; degree <= max_spline_degree; ++degree)
  {
    const SplineVolume volume = swept_volume(
        axis, rotation_minimizing_frames(axis, Vector3::UnitX()), radii, {0.4, degree, 14});
    for (int i = 0; i <= 50; ++i)
    {
      const WallLine line = volume.at(i / 50.0, 0.2 * i);
      const Vector3 radial(std::cos(2 * pi * i / 50), std::sin(2 * pi * i / 50), 0);
      // Fourteen control points ripple by up to 1e-3 of the radius, at degree 2.
      EXPECT_LT((line.outer - axis.at(0.2 * i) - (2 - 0.02 * i) * radial).norm(), 2e-3);
      EXPECT_LT((line.inner - axis.at(0.2 * i) - 0.4 * (2 - 0.02 * i) * radial).norm(), 2e-3);
    }
  }
}

TEST(Fairing, OpensEveryElbowAndHairpin)
{
  for (const double angle : {60, 135, 170, 180})
  {
    Polyline path;
    for (const Vector3 &point :
         {Vector3(0, 0, -10), Vector3(0, 0, 0), Vector3(15 * synthetic::direction(angle))})
      path.append(point, 1, 0);
    std::vector<CenterlineSample> p = resample(path, 0, path.length(), 0.7);
    fair_positions(p, {Vector3::UnitZ(), {}});
    for (std::size_t i = 1; i + 1 < p.size(); ++i)
    {
      const Vector3 back = p[i].position - p[i - 1].position,
                    on = p[i + 1].position - p[i].position;
      EXPECT_LT(2 * angle_between(back, on) / (back.norm() + on.norm()), 0.85) << angle;
    }
    EXPECT_EQ(p.front().position, path.points.front().position);
    EXPECT_LT((p.back().position - path.points.back().position).norm(), 1) << angle;
  }
}
