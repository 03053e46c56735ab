#include "support/plants.h"

#include "cloud/crossings.h"
#include "cloud/surface_distance.h"

#include <gtest/gtest.h>

using namespace plant_diffusion;
using namespace synthetic;

TEST(SurfaceDistance, IsExactAboveAndBesideAPlateOfUnequalQuads)
{
  constexpr std::uint32_t n = 12;
  const Vector3 corner(5e5, 4e6, 0);
  std::vector<Vector3> vertices;
  std::vector<std::array<std::uint32_t, 4>> quads;
  for (std::uint32_t j = 0; j <= n; ++j)
    for (std::uint32_t i = 0; i <= n; ++i)
    {
      vertices.emplace_back(corner + Vector3(std::pow(1.0 * i / n, 4), 1.0 * j / n, 0));
      if (const std::uint32_t v = j * (n + 1) + i; i < n && j < n)
        quads.push_back({v, v + 1, v + n + 2, v + n + 1});
    }
  quads.push_back({0, 0, 1, 1});

  Random random(1);
  std::vector<Vector3> cloud(2000);
  for (Vector3 &point : cloud)
    point = corner + random.vector();
  const std::vector<double> distances = distances_to_surface(cloud, vertices, quads);
  for (std::size_t i = 0; i < cloud.size(); ++i)
  {
    const Vector3 point = cloud[i] - corner, foot = point.cwiseMax(0).cwiseMin(Vector3(1, 1, 0));
    // Coordinates near 4e6 are rounded to 5e-10.
    ASSERT_NEAR(distances[i], (point - foot).norm(), 1e-8);
  }
  EXPECT_DOUBLE_EQ(distances_to_surface({{5e5, 4e6, 2}}, vertices, {quads[0]})[0], 2);
  EXPECT_TRUE(std::isinf(distances_to_surface(cloud, {}, {})[0]));
}

TEST(Crossings, AreNotFoundAtJunctions)
{
  std::vector<Lateral> brush;
  brush.reserve(28);
  for (int k = 0; k < 28; ++k)
    brush.push_back({8 + 0.5 * k, 75, 137.5 * k, 0.15});
  for (const Skeleton &plant :
       {star({direction(2.5), direction(2.5, 180)}, 60), stem({{5, 5, 0, 0.8}}),
        stem({{25, 172, 0, 0.5}}), stem({{15, 50, 0, 0.8}, {15.7, 60, 60, 0.8}}), stem(brush),
        forked_tree(3), polyline({{0, 0, 0}, {0, 0, 30}, {5, 0, 0}}), polyline({{0, 0, 0}})})
    EXPECT_EQ(find_crossings(plant).size(), 0U);
}

TEST(Crossings, GiveOneRowForEachPairWithItsPlaceAndDepth)
{
  for (const double miss : {0.4, 1.15})
  {
    // A twig leaves the stem and comes back through it twice.
    Skeleton plant = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 60}});
    int last = 1;
    for (const Vector3 &point : {Vector3(10, miss, 30), {-10, miss, 30}, {10, miss + 1, 50}})
      last = add_node(plant, last, point, 0.1);
    const std::vector<Repair> rows = find_crossings(plant);
    ASSERT_EQ(rows.size(), miss < 1.1 ? 1U : 0U);
    for (const Repair &row : rows)
    {
      EXPECT_EQ(row.kind, "branches_cross");
      EXPECT_EQ(row.node, 5);
      EXPECT_NEAR(row.size, 1.1 - miss, 1e-12);
      EXPECT_NEAR((row.position - Vector3(0, miss, 30)).norm(), 0, 1e-12);
    }
  }
}

TEST(Crossings, AreFoundBetweenPlantsAndWithinOneBranch)
{
  Skeleton pair = polyline({{0, 0, 0}, {0, 0, 30}});
  add_node(pair, add_node(pair, -1, {-9, 0, 0}, 1), {9, 0, 30}, 1);
  EXPECT_EQ(find_crossings(pair).size(), 1U);
  EXPECT_EQ(find_crossings(polyline({{0, 0, 0}, {0, 0, 30}, {15, 0, 15}, {-9, 0, 15}})).size(), 1U);
}
