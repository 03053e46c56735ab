#include "mesh/inspection.h"
#include "support/plants.h"

#include "model/build/centerline.h"

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;

namespace
{
/// Heights and radii.
using Outline = std::vector<std::array<double, 2>>;

const Outline tuber{{0, 1}, {20, 1}, {25, 6}, {30, 6}, {35, 1}, {55, 1}};

Skeleton upright(const Outline &outline)
{
  Skeleton result;
  int last = -1;
  for (const auto &[height, radius] : outline)
    last = add_node(result, last, {0, 0, height}, radius);
  return result;
}

/// Without the optimiser, which would hide a poor tube.
MeshOptions unaided(double inner_radius_ratio)
{
  MeshOptions options = with_ratio(inner_radius_ratio);
  options.grid.target_quality = 0;
  return options;
}

/// The volume of the solid mesh over that of the cones, were they prisms on the same polygon.
double volume_kept(const Skeleton &skeleton)
{
  const MeshOptions options = with_ratio(0);
  const MeshPiece piece = PlantMesh(skeleton, options).evaluate();
  static constexpr std::array<int, 7> girdle{1, 2, 3, 7, 4, 5, 1};
  double meshed = 0, given = 0;
  for (const MeshCell &cell : piece.cells)
  {
    const auto edge = [&](int k) -> Vector3 {
      return piece.vertices[cell.vertices[k]].position - piece.vertices[cell.vertices[0]].position;
    };
    for (int k = 0; k < 6; ++k)
      meshed += cross(edge(girdle[k]), edge(girdle[k + 1])).dot(edge(6)) / 6;
  }
  const std::vector<double> start = start_radii(skeleton);
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
    if (const SkeletonNode &node = skeleton.nodes[i]; node.parent >= 0)
      given += (node.position - skeleton.nodes[node.parent].position).norm() *
               (start[i] * start[i] + start[i] * node.radius + node.radius * node.radius) / 3;
  const double n = options.grid.n_circumferential_vertices;
  return meshed / (given * 0.5 * n * std::sin(2 * pi / n));
}

/// The least and the greatest radius of an upright tube.
std::pair<double, double> range_of_radii(const Skeleton &skeleton)
{
  const MeshPiece piece = PlantMesh(skeleton).evaluate();
  double least = HUGE_VAL, most = 0;
  for (const auto &vertex : piece.vertices)
  {
    const double radius = vertex.position.head<2>().norm();
    least = std::min(least, radius / MeshOptions().volume.inner_radius_ratio);
    most = std::max(most, radius);
  }
  return {least, most};
}

bool reports(const PlantMesh &mesh, const std::string &kind)
{
  const std::vector<Repair> repairs = mesh.repairs();
  return std::any_of(repairs.begin(), repairs.end(),
                     [&kind](const Repair &repair) { return repair.kind == kind; });
}

/// A crooked path with lumps of up to six times its radius, as needles give in a scan.
Skeleton lumpy_path(unsigned int seed)
{
  Random random(seed);
  const double wander = random.uniform(0.1, 0.9), step = random.uniform(1, 4);
  Skeleton result = polyline({{0, 0, 0}});
  Vector3 heading = Vector3::UnitZ();
  double size = 1;
  for (int k = 0; k < 40; ++k)
  {
    heading = (heading + wander * random.vector()).normalized();
    if (const double chance = random.uniform(); chance < 0.4)
      size = chance < 0.12 ? random.uniform(1.5, 6) : 1;
    add_node(result, k, result.nodes[k].position + step * heading,
             size * std::exp(0.15 * random.normal()));
  }
  return result;
}
} // namespace

TEST(Swellings, KeepTheirVolumeWithGoodCells)
{
  const std::vector<Outline> outlines{
      tuber,
      {{0, 1}, {10, 1}, {10.5, 5}, {20, 5}, {20.5, 1}, {30, 1}},              // A drum.
      {{0, 0.5}, {10, 0.5}, {11, 4}, {13, 5}, {15, 4}, {16, 0.5}, {26, 0.5}}, // A turnip.
      {{0, 1}, {20, 1}, {23, 5}, {28, 5}, {31, 0.5}},                         // A bulb at a tip.
      {{0, 4}, {1, 2.5}, {2, 1.6}, {4, 1}, {15, 1}},                          // A buttress.
      {{0, 1}, {5, 1}, {6, 2}, {7, 1}, {11, 1}, {12, 2}, {13, 1}, {18, 1}}};  // Nodes.
  for (std::size_t k = 0; k < outlines.size(); ++k)
  {
    SCOPED_TRACE(k);
    const Skeleton skeleton = placed(upright(outlines[k]), 0.01, {3, -2, 1});
    // Smoothing and straight cells round off the shoulders.
    EXPECT_NEAR(volume_kept(skeleton), 1, 0.1);
    for (const double ratio : {0.5, 0.0})
      expect_sound(PlantMesh(skeleton, unaided(ratio)), 0.5);
  }
  EXPECT_TRUE(PlantMesh(upright(tuber)).repairs().empty());
}

TEST(Swellings, StayInABendAndUnderALateral)
{
  Skeleton bent = upright(tuber), sprouting = upright(tuber);
  for (SkeletonNode &node : bent.nodes)
    node.position = 25 * direction(node.position.z() / 25 * 180 / pi);
  add_node(sprouting, 2, {20, 0, 30}, 0.5);
  for (const Skeleton &skeleton : {bent, sprouting})
  {
    EXPECT_NEAR(volume_kept(skeleton), 1, 0.15);
    for (const double ratio : {0.5, 0.0})
      expect_sound(PlantMesh(skeleton, with_ratio(ratio)), 0.5);
  }
}

TEST(Swellings, AreToldFromNoise)
{
  const Skeleton spike = upright({{0, 1}, {10, 1}, {10.5, 8}, {11, 1}, {20, 1}});
  EXPECT_LT(range_of_radii(spike).second, 1.5);
  EXPECT_TRUE(reports(PlantMesh(spike), "radius_limited"));

  Random random(1);
  Outline noisy;
  for (int k = 0; k < 200; ++k)
    noisy.push_back({0.3 * k, random.uniform(0.6, 1.4)});
  EXPECT_LT(range_of_radii(upright(noisy)).second, 1.3);
  expect_sound(PlantMesh(upright(noisy), unaided(0.5)), 0.8);
}

TEST(Swellings, ThatAreSpreadOverTheirStalkAreReported)
{
  // The cone is too steep. What its shoulder loses is too little to report, but its foot doubles.
  const PlantMesh mesh(upright({{0, 1}, {20, 1}, {24.5, 10}, {60, 10}}));
  ASSERT_EQ(mesh.repairs().size(), 1U);
  EXPECT_EQ(mesh.repairs()[0].kind, "radius_raised");
  EXPECT_NEAR(mesh.repairs()[0].position.z(), 20, 1);
}

TEST(Swellings, LeaveTheStalkBetweenThemAsItIs)
{
  const auto [least, most] = range_of_radii(
      upright({{0, 1}, {5, 1}, {6, 5}, {14, 5}, {15, 1}, {17, 1}, {18, 5}, {26, 5}, {27, 1}}));
  EXPECT_GT(least, 0.99);
  EXPECT_LT(most, 5.01);
}

TEST(Knots, OnACrookedPathGiveGoodCellsUnaided)
{
  for (unsigned int seed = 1; seed <= 30; ++seed)
  {
    SCOPED_TRACE(seed);
    expect_sound(PlantMesh(lumpy_path(seed), unaided(seed % 2 ? 0.5 : 0)), 0.5);
  }
}

TEST(Knots, OfAnEvenTubeAreOpenedWithoutANeck)
{
  for (unsigned int seed = 1; seed <= 100; ++seed)
  {
    Skeleton skeleton = lumpy_path(seed);
    for (SkeletonNode &node : skeleton.nodes)
      node.radius = 1.5;
    EXPECT_FALSE(reports(PlantMesh(skeleton, unaided(0.5)), "radius_limited")) << seed;
  }
}

TEST(Knots, MayBearMoreLateralsThanTheyHaveRoomFor)
{
  Skeleton skeleton = upright({{0, 1}, {60, 1}, {68, 10}, {78, 10}});
  for (int k = 0; k < 20; ++k)
    add_node(skeleton, 2, Vector3(0, 0, 68) + 30 * direction(80 + k, 137.5 * k), 3);
  for (const double ratio : {0.5, 0.0})
    expect_sound(PlantMesh(skeleton, with_ratio(ratio)), 0.35);
}

TEST(Knots, AShortConeFromAThickBaseDoesNotFold)
{
  // The base is glued and keeps its radius, from which a tube cannot taper quickly in a bend.
  Random random(1);
  for (int trial = 0; trial < 200; ++trial)
  {
    spline::Polyline cone;
    cone.append({0, 0, 0}, 1, 1);
    cone.append(random.uniform(2, 6) * direction(10 + 0.5 * trial), 0.25, 2);
    const model::Centerline tube = model::fit_centerline(
        spline::resample(cone, 0, cone.length(), 0.75), {Vector3::UnitZ(), {}}, {});
    for (std::size_t i = 0; i < tube.u.size(); ++i)
      EXPECT_LT(tube.radius[i] * tube.curve.curvature(tube.u[i]), 1) << trial;
  }
}

TEST(Hairpins, AreFollowedOutAndBack)
{
  for (const double length : {1, 5, 30})
    for (const double width : {0.0, 0.1})
    {
      SCOPED_TRACE(testing::Message() << length << " by " << width);
      const Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, length}, {width, 0, 0}});
      for (const double ratio : {0.5, 0.0})
        expect_sound(PlantMesh(skeleton, unaided(ratio)), 0.5);
      EXPECT_GT(volume_kept(skeleton), 0.9);
      EXPECT_TRUE(reports(PlantMesh(skeleton), "centerline_moved"));
    }
}

TEST(LengthBins, MayGiveAShortTubeMoreControlPointsThanSamples)
{
  MeshOptions options = unaided(0.5);
  options.centerline.n_length_bins = 1;
  options.centerline.min_control_points = options.centerline.max_control_points = 20;
  Random random(1);
  for (int trial = 0; trial < 40; ++trial)
  {
    SCOPED_TRACE(trial);
    std::vector<Vector3> points{Vector3::Zero()};
    for (int k = 0; k < 3; ++k)
      points.emplace_back(points.back() + random.uniform(0.5, 1) * direction(40 * k, 30 * trial));
    expect_sound(PlantMesh(polyline(points), options), 0.5);
  }
}
