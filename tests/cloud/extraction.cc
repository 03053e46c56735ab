#include "support/plants.h"

#include "cloud/extraction.h"
#include <plant_diffusion/base/error.h>

#include <gtest/gtest.h>

using namespace plant_diffusion;
using namespace synthetic;

namespace
{
std::vector<SkeletonNode> ends_of(const Skeleton &skeleton)
{
  const std::vector<int> n_children = count_children(skeleton);
  std::vector<SkeletonNode> ends;
  for (std::size_t i = 0; i < n_children.size(); ++i)
    if (i == 0 || n_children[i] == 0)
      ends.push_back(skeleton.nodes[i]);
  return ends;
}

/// The root and every tip are found within a radius, and there are no others.
void expect_same_ends(const Extraction &extraction, const Skeleton &truth)
{
  const std::vector<SkeletonNode> found = ends_of(extraction.skeleton);
  EXPECT_EQ(found.size(), ends_of(truth).size());
  EXPECT_LT((found[0].position - truth.nodes[0].position).norm(), truth.nodes[0].radius);
  for (const SkeletonNode &end : ends_of(truth))
  {
    const auto matches = [&](const SkeletonNode &node)
    {
      const double radius = extraction.has_radii ? end.radius : 0;
      return (node.position - end.position).norm() < end.radius &&
             std::abs(node.radius - radius) <= 0.15 * radius;
    };
    EXPECT_EQ(std::count_if(found.begin(), found.end(), matches), 1) << "node " << end.id;
  }
}

template <class Test>
std::vector<Vector3> without(std::vector<Vector3> cloud, Test test)
{
  cloud.erase(std::remove_if(cloud.begin(), cloud.end(), test), cloud.end());
  return cloud;
}
} // namespace

TEST(Extraction, FindsEveryBranchAndNoOtherInAnyUnitAndPlace)
{
  for (unsigned int seed = 1; seed <= 4; ++seed)
  {
    const Skeleton tree = placed(forked_tree(3, seed), std::pow(10.0, seed - 4.0), {5e5, 4e6, 0});
    expect_same_ends(extract_skeleton(surface_points(tree, 20000, 0.02, seed), "scan.xyz"), tree);
  }
}

TEST(Extraction, FindsTwigsOnAThickTrunkThatIsCutAslant)
{
  Skeleton plant = stem({{10, 50, 0, 0.3}, {18, 90, 120, 0.15}});
  plant.nodes[0].position.x() = 4;
  expect_same_ends(extract_skeleton(surface_points(plant, 40000, 0.02), "scan.xyz"), plant);
}

TEST(Extraction, CentersAStemScannedFromOneSideAlongAnyUpAxis)
{
  const Skeleton tube = polyline({{0, 30, 0}, {0, 0, 0}});
  const auto cloud =
      without(surface_points(tube, 12000, 0.02), [](const Vector3 &p) { return p.x() < 0; });
  ExtractionOptions options;
  options.up = -Vector3::UnitY();
  const Extraction extraction = extract_skeleton(cloud, "scan.xyz", options);
  expect_same_ends(extraction, tube);
  for (const SkeletonNode &node : extraction.skeleton.nodes)
    EXPECT_LT(std::hypot(node.position.x(), node.position.z()), 0.15);
}

TEST(Extraction, JoinsSeparateScanLines)
{
  std::vector<Vector3> cloud;
  for (int line = 0; line <= 100; ++line)
    for (int degree = 0; degree < 360; degree += 2)
      cloud.emplace_back(direction(90, degree) + Vector3(0, 0, 0.3 * line));
  expect_same_ends(extract_skeleton(cloud, "scan.xyz"), stem({}));
}

TEST(Extraction, BridgesSmallGapsAndIgnoresStrays)
{
  const Skeleton tree = forked_tree(2);
  auto cloud = without(surface_points(tree, 15000, 0.02),
                       [](const Vector3 &p) { return std::abs(p.z() - 250) < 15; });
  Random random(1);
  for (int i = 0; i < 200; ++i)
    cloud.emplace_back(300 * random.vector());
  const Extraction bridged = extract_skeleton(cloud, "scan.xyz");
  expect_same_ends(bridged, tree);
  EXPECT_NEAR(bridged.n_ignored_points, 200, 10);
  ASSERT_EQ(bridged.repairs.size(), 1U);
  EXPECT_EQ(bridged.repairs[0].kind, "scan_gap_bridged");
  EXPECT_NEAR(bridged.repairs[0].size, 30, 1);

  ExtractionOptions options;
  options.max_gap = 20;
  const Extraction cut = extract_skeleton(cloud, "scan.xyz", options);
  EXPECT_GT(cut.skeleton.nodes[0].position.z(), 250);
  ASSERT_EQ(cut.repairs.size(), 1U);
  EXPECT_EQ(cut.repairs[0].kind, "scan_part_ignored");
}

TEST(Extraction, LeavesOutBranchesBelowTheMinimumLength)
{
  const auto cloud = surface_points(stem({{5, 90, 0, 0.2}, {8, 90, 180, 0.6}}), 20000, 0.02);
  ExtractionOptions options;
  options.min_branch_length = 12;
  EXPECT_EQ(ends_of(extract_skeleton(cloud, "scan.xyz").skeleton).size(), 4U);
  EXPECT_EQ(ends_of(extract_skeleton(cloud, "scan.xyz", options).skeleton).size(), 3U);
}

TEST(Extraction, ConnectsACloudOfSkeletonPoints)
{
  const Skeleton tree = forked_tree(3);
  for (const double noise : {0.0, 0.7})
  {
    std::vector<Vector3> cloud;
    Random random(1);
    for (std::size_t i = 1; i < tree.nodes.size(); ++i)
      for (int k = 0; k <= 30; ++k)
        cloud.emplace_back(tree.nodes[i].position * (k / 30.0) + noise * random.vector() +
                           tree.nodes[tree.nodes[i].parent].position * (1 - k / 30.0));
    const Extraction extraction = extract_skeleton(cloud, "points.xyz");
    EXPECT_FALSE(extraction.has_radii);
    expect_same_ends(extraction, tree);
  }
}

TEST(Extraction, RefusesACloudWithoutAStem)
{
  EXPECT_THROW(extract_skeleton({}, "scan.xyz"), InputError);
  EXPECT_THROW(extract_skeleton(std::vector<Vector3>(50, {1, 2, 3}), "scan.xyz"), InputError);
  ExtractionOptions options;
  options.resolution = 1000;
  EXPECT_THROW(extract_skeleton(surface_points(stem({}), 500), "scan.xyz", options), InputError);
}

TEST(Extraction, GivesAWellFormedTreeOrAnErrorForShapelessClouds)
{
  for (unsigned int seed = 0; seed < 150; ++seed)
  {
    Random random(seed);
    const Vector3 shape(1, seed % 3 > 0, seed % 3 > 1);
    std::vector<Vector3> cloud(2 + seed * seed / 20);
    for (Vector3 &point : cloud)
      point = random.vector().cwiseProduct(shape);
    try
    {
      const Extraction extraction = extract_skeleton(cloud, "scan.xyz");
      for (const SkeletonNode &node : extraction.skeleton.nodes)
        ASSERT_TRUE(node.position.norm() < 20 && node.parent + 1 < node.id &&
                    (node.parent < 0) == (node.id == 1) &&
                    (node.radius > 0) == extraction.has_radii)
            << "seed " << seed;
    }
    catch (const InputError &error)
    {
      EXPECT_EQ(error.place.file, "scan.xyz");
    }
  }
}
