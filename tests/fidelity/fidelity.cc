// A faulty mesh is made by meshing one skeleton and measuring against another, so that these tests
// do not need the mesher to have faults.

#include "fidelity/fidelity.h"
#include "mesh/poor_cells.h"
#include "model/model.h"
#include "support/crown.h"
#include "support/meshes.h"

#include <gtest/gtest.h>

#include <set>

namespace plant_diffusion::fidelity
{
namespace
{
using namespace synthetic;
using Kinds = std::set<std::string>;

Fidelity measured(const Skeleton &meshed, const Skeleton &given, const MeshOptions &options = {})
{
  return measure(PlantMesh(meshed, options).model(), given);
}

Kinds kinds_of(const Fidelity &found)
{
  Kinds kinds;
  for (const Repair &finding : found.findings)
    kinds.insert(finding.kind);
  return kinds;
}

Skeleton straight(double length, double radius = 1)
{
  return polyline({{0, 0, 0}, {0, 0, length}}, radius);
}

/// Its last three nodes are those of a lateral of radius 0.4, which has another in the middle.
Skeleton with_waist(double radius)
{
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 15}, {0, 0, 30}});
  int last = add_node(skeleton, 1, {1.5, 0, 15}, 0.4);
  for (const double x : {3.0, 4.0})
    last = add_node(skeleton, last, {x, 0, 15}, radius);
  add_node(skeleton, add_node(skeleton, last, {5.5, 0, 15}, 0.4), {15, 0, 15}, 0.4);
  return skeleton;
}

/// Moves the points of each section that runs through a patch.
template <typename Move>
Model moved_inside_patches(Model model, const Move &move)
{
  int n_moved = 0;
  for (model::PlacedPart &placed : model.parts)
  {
    model::Part part = *placed.part;
    for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
      if (model::Section &section = part.sections[k];
          !section.openings.empty() && section.openings[0].row > 0)
      {
        section.points = section_points(model.layout, part, k);
        std::for_each(section.points.begin(), section.points.end(), move);
        ++n_moved;
      }
    placed.part = std::make_shared<const model::Part>(std::move(part));
  }
  EXPECT_GT(n_moved, 0);
  return model;
}

TEST(SoundMeshes, ATubeHasItsExactSizeOnEveryGrid)
{
  for (const int n_around : {8, 16, 64})
    for (const double ratio : {0.0, 0.5, 0.9})
    {
      const Fidelity found = measured(straight(20, 2), straight(20, 2), grid(n_around, ratio));
      EXPECT_NEAR(found.skeleton.length, 20, 1e-12);
      EXPECT_NEAR(found.skeleton.volume, 80 * pi, 1e-12);
      EXPECT_NEAR(found.mesh.length, 20, 1e-9);
      // A spline with eight control points around is a circle to about a part in 1,000.
      EXPECT_NEAR(found.mesh.volume / (80 * pi), 1, 3e-3);
      EXPECT_LT(std::max(found.gap.value, found.bulge.value), 2e-3);
      EXPECT_FALSE(found.neck);
      EXPECT_EQ(kinds_of(found), Kinds());
    }
}

TEST(SoundMeshes, JunctionsAreNoFaults)
{
  for (const Skeleton &skeleton :
       {forked_tree(4), with_waist(0.4), with_waist(0.25), stem({{15, 30, 0, 0.3}}),
        stem({{15, 90, 0, 0.02}}), star({direction(60), direction(0), direction(60, 180)})})
    for (const MeshOptions &options : {grid(16, 0.5), grid(8, 0), grid(32, 0)})
    {
      const Fidelity found = measured(skeleton, skeleton, options);
      EXPECT_EQ(kinds_of(found), Kinds()) << skeleton.nodes.size() << " nodes";
      EXPECT_TRUE(found.neck);
    }
}

TEST(SoundMeshes, TheVolumeIsThatOfTheCells)
{
  const Skeleton skeleton = stem({{6, 60, 0, 0.9}, {14, 80, 90, 0.1}, {20, 50, 200, 0.4}});
  const PlantMesh mesh(skeleton, grid(32, 0));
  const MeshPiece piece = mesh.evaluate();
  double volume = 0;
  for (const MeshCell &cell : piece.cells)
  {
    const std::array<Vector3, 8> corners = piece.corners(cell);
    // The Jacobian at the middle of the cell.
    const auto across = [&](int d) -> Vector3
    {
      const Vector3 middle = Vector3::Constant(0.5), half = Vector3::Unit(d) / 2;
      return trilinear(corners, middle + half) - trilinear(corners, middle - half);
    };
    volume += cross(across(0), across(1)).dot(across(2));
  }
  // The polygon has 0.6% less than the circle, and the rings at junctions are no discs.
  EXPECT_NEAR(measure(mesh.model(), skeleton).mesh.volume / volume, 1.006, 0.03);
}

TEST(SoundMeshes, WhatIsHiddenInTheSkeletonIsNotMissed)
{
  Skeleton given = polyline({{0, 0, 0}, {0, 0, 5}, {0, 0, 30}});
  add_node(given, 1, {0, 0, 30}, 1);
  add_node(given, 1, {0.3, 0, 25}, 0.2);
  const Fidelity found = measured(straight(30), given);
  EXPECT_NEAR(found.skeleton.length, 30, 1e-9);
  EXPECT_EQ(kinds_of(found), Kinds());
}

TEST(SoundMeshes, TwinsOfManyEdgesCountOnce)
{
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 20}, {0, 0, 30}});
  add_node(skeleton, add_node(skeleton, 1, {0, 0, 20}, 1), {0, 0, 30}, 1);
  const Fidelity found = measured(skeleton, skeleton);
  EXPECT_NEAR(found.skeleton.length, 30, 1e-9);
  EXPECT_EQ(kinds_of(found), Kinds());
}

TEST(SoundMeshes, ACompanionAddsOnlyTheVolumeThatStandsOut)
{
  // The areas of the union of two unit discs at these distances.
  for (const auto &[offset, area] : {std::pair(0.5, 4.131), std::pair(1.0, 5.055)})
  {
    Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 2}, {0, 0, 202}});
    add_node(skeleton, add_node(skeleton, 1, {offset, 0, 3}, 1), {offset, 0, 200}, 1);
    const Fidelity found = measured(skeleton, skeleton);
    // The ends of the companion, and its base of at most 6 radii, are within these.
    EXPECT_NEAR(found.skeleton.volume / (200 * area), 1, 0.01);
    EXPECT_NEAR(found.skeleton.length, 205, 5);
    EXPECT_EQ(kinds_of(found).count(length_differs) + kinds_of(found).count(volume_differs), 0U);
  }
}

TEST(SoundMeshes, AHostThatYieldsUnderACollarHasNoNeck)
{
  const Skeleton skeleton = stem({{15, 90, 0, 0.4}});
  const Model model = moved_inside_patches(PlantMesh(skeleton).model(),
                                           [](Vector3 &x) { x.x() = std::min(x.x(), 0.3); });
  EXPECT_EQ(kinds_of(measure(model, skeleton)).count(narrow_neck), 0U);
}

TEST(SoundMeshes, AZigzagWithinTheTubeIsNoLength)
{
  std::vector<Vector3> points;
  for (int k = 0; k <= 300; ++k)
    points.emplace_back(0.1 * (k % 2), 0, 0.1 * k);
  EXPECT_EQ(kinds_of(measured(straight(30), polyline(points))), Kinds());
}

TEST(Faults, AShortTubeLacksLengthAndVolumeAndItsTip)
{
  const Fidelity found = measured(straight(30), straight(40));
  EXPECT_EQ(kinds_of(found), (Kinds{length_differs, volume_differs, skeleton_uncovered}));
  EXPECT_NEAR(found.findings[0].size, 0.75, 1e-9);
  EXPECT_NEAR(found.gap.value, 10, 0.01);
  EXPECT_EQ(found.gap.node, 2);
}

TEST(Faults, AWrongRadiusShowsInTheVolumeAndAllOverTheSurface)
{
  const Fidelity thin = measured(straight(30, 0.8), straight(30));
  EXPECT_EQ(kinds_of(thin), (Kinds{volume_differs, skeleton_uncovered}));
  EXPECT_NEAR(thin.gap.value, 0.2, 1e-3);
  const Fidelity thick = measured(straight(30, 1.2), straight(30));
  EXPECT_EQ(kinds_of(thick), (Kinds{volume_differs, mesh_strays}));
  EXPECT_NEAR(thick.bulge.value, 0.2, 1e-3);
}

TEST(Faults, OneThinTwigInTheWrongPlaceIsFoundBothWays)
{
  // It is too small a share of this plant for any percentile.
  const Skeleton given = stem({{15, 90, 0, 0.05}}, 3000);
  const Fidelity found = measured(stem({{15.5, 90, 0, 0.05}}, 3000), given);
  EXPECT_EQ(kinds_of(found), (Kinds{skeleton_uncovered, mesh_strays}));
  EXPECT_EQ(found.findings.size(), 2U);
  EXPECT_NEAR(found.gap.value, 10, 0.3);
  // The twig's tip is nearer to the stem, in the stem's radii.
  EXPECT_NEAR(found.bulge.value, 6, 0.1);
  EXPECT_EQ(found.gap.node, 3);
  EXPECT_EQ(found.bulge.node, 3);
}

TEST(Faults, AShiftThatOneTwigMayHaveIsTooMuchForALargeShare)
{
  for (const auto &[length, kinds] :
       {std::pair(3000, Kinds()), std::pair(30, Kinds{skeleton_uncovered, mesh_strays})})
    EXPECT_EQ(
        kinds_of(measured(stem({{15.15, 90, 0, 0.1}}, length), stem({{15, 90, 0, 0.1}}, length))),
        kinds);
}

TEST(Faults, ANeckIsTheSameOnEveryGrid)
{
  for (const MeshOptions &options : {grid(16, 0.5), grid(8, 0), grid(32, 0)})
  {
    const Fidelity found = measured(with_waist(0.3), with_waist(0.4), options);
    ASSERT_EQ(kinds_of(found).count(narrow_neck), 1U);
    // The fit rounds the waist off a little.
    EXPECT_NEAR(found.neck->value, 0.75 * 0.75, 0.05);
    EXPECT_EQ(found.neck->node, 4);
    EXPECT_NEAR(found.neck->position.x(), 3.5, 0.7);
  }
}

TEST(Faults, ANeckWithinACrownIsFound)
{
  std::vector<Lateral> roots(80);
  for (int k = 0; k < 80; ++k)
    roots[k] = {13 + 0.05 * k, 80, 137.5 * k, 0.06};
  const Skeleton skeleton = crown(roots);
  const Model model = PlantMesh(skeleton).model();
  ASSERT_EQ(kinds_of(measure(model, skeleton)).count(narrow_neck), 0U);
  const Model narrowed = moved_inside_patches(model, [](Vector3 &x) { x.head<2>() *= 0.7; });
  EXPECT_NEAR(measure(narrowed, skeleton).neck.value_or(Extreme()).value, 0.49, 0.02);
}

TEST(Faults, PoorCellsAreListedByBranchWhateverTheShares)
{
  const Skeleton skeleton = stem({{10, 30, 0, 0.4}, {20, 30, 180, 0.4}});
  const PlantMesh mesh(skeleton);
  // The cells of straight tubes are above this, and those of grafts are not.
  const double target = 0.9;
  mesh::PoorCells whole, shared;
  const double least = mesh::assess(mesh, {0, mesh.n_cells()}, target, whole).min;
  for (unsigned int k = 0; k < 7; ++k)
    mesh::assess(mesh, mesh.share(k, 7), target, shared);

  ASSERT_GE(whole.by_branch.size(), 2U);
  ASSERT_EQ(whole.by_branch.size(), shared.by_branch.size());
  double worst = 1;
  for (const auto &[branch, cell] : whole.by_branch)
  {
    EXPECT_LT(cell.quality, target);
    EXPECT_EQ(cell.center, shared.by_branch.at(branch).center);
    worst = std::min(worst, cell.quality);
  }
  EXPECT_EQ(worst, least);
}

TEST(Measures, DoNotDependOnTheUnitOrThePlace)
{
  const auto on_map = [](const Skeleton &skeleton) {
    return placed(skeleton, 0.01, {5e5, 5e6, 300});
  };
  const Fidelity near = measured(with_waist(0.3), with_waist(0.4));
  const Fidelity far = measured(on_map(with_waist(0.3)), on_map(with_waist(0.4)));
  // Rounding may add a section or a sample.
  EXPECT_NEAR(1e2 * far.mesh.length / near.mesh.length, 1, 1e-3);
  EXPECT_NEAR(1e6 * far.mesh.volume / near.mesh.volume, 1, 1e-3);
  EXPECT_NEAR(1e6 * far.skeleton.volume / near.skeleton.volume, 1, 1e-3);
  EXPECT_NEAR(far.gap.value, near.gap.value, 0.02);
  EXPECT_NEAR(far.bulge.value, near.bulge.value, 0.02);
  EXPECT_NEAR(far.neck->value, near.neck->value, 0.02);
}
} // namespace
} // namespace plant_diffusion::fidelity
