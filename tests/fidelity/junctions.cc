// The mesher's junctions, held to the measures that each run takes.

#include "fidelity/fidelity.h"
#include "support/meshes.h"

#include <plant_diffusion/mesh/quality.h>

#include <gtest/gtest.h>

namespace plant_diffusion::fidelity
{
namespace
{
using namespace synthetic;

/// Checks that the cells reach the default target and that nothing is outside the limits.
Fidelity expect_true_mesh(const Skeleton &skeleton, const MeshOptions &options)
{
  const PlantMesh mesh(skeleton, options);
  EXPECT_GE(assess(mesh, {0, mesh.n_cells()}).min, 0.5);
  Fidelity found = measure(mesh.model(), skeleton);
  for (const Repair &finding : found.findings)
    ADD_FAILURE() << finding.kind << " of " << finding.size << " at node " << finding.node;
  return found;
}

TEST(Grafts, AThickLateralKeepsItsSection)
{
  for (const double ratio : {0.5, 0.0})
    for (const double radius : {0.6, 0.8, 1.0})
      for (const double polar : {35, 60, 90, 130})
      {
        SCOPED_TRACE(testing::Message() << ratio << ' ' << radius << ' ' << polar);
        // The twig beside it leaves no room for a fork.
        const Skeleton skeleton = stem({{15, polar, 0, radius}, {15.5, 90, 180, 0.2}}, 40);
        for (const JunctionSummary &junction : PlantMesh(skeleton).junctions())
          EXPECT_EQ(junction.kind, JunctionKind::graft);
        const std::optional<Extreme> neck = expect_true_mesh(skeleton, grid(16, ratio)).neck;
        EXPECT_GE(neck.value_or(Extreme()).value, 0.875);
      }
}

TEST(Forks, ThatWouldPinchAnArmGiveWayToGrafts)
{
  // The first is one of the paper's, whose blend leaves its middle arm 78% of its section.
  for (const Skeleton &skeleton :
       {star({direction(135), direction(90)}), star({direction(140), direction(100)})})
    for (const double ratio : {0.5, 0.0})
      expect_true_mesh(skeleton, grid(32, ratio, 0.7));
}

TEST(Forks, KeepTheirCellsWithALowTargetAndTheNeckIsFound)
{
  const Skeleton skeleton = star({direction(135), direction(90)});
  MeshOptions options;
  options.grid.target_quality = 0;
  const PlantMesh mesh(skeleton, options);
  // The paper has this much for the junction.
  EXPECT_GE(assess(mesh, {0, mesh.n_cells()}).min, 0.238);
  EXPECT_LT(measure(mesh.model(), skeleton).neck.value_or(Extreme{1}).value, 0.875);
}

TEST(Grafts, AFineGridIsAsTrueAsTheDefault)
{
  for (const double ratio : {0.5, 0.0})
    expect_true_mesh(stem({{10, 50, 0, 0.9}, {10.5, 90, 180, 0.2}}, 20), grid(64, ratio));
}

TEST(Grafts, AFarPushedLateralReturnsToItsSkeleton)
{
  // So near the root there is no room for more lines around, and one of the two is turned away.
  const Skeleton skeleton = stem({{0.6, 90, 0, 0.03}, {0.6, 90, 25, 0.03}});
  const PlantMesh mesh(skeleton);
  double push = 0;
  for (const Repair &repair : mesh.repairs())
    if (repair.kind == "junction_moved")
      push = std::max(push, repair.size);
  ASSERT_GT(push, 8 * 0.03);
  EXPECT_GE(assess(mesh, {0, mesh.n_cells()}).min, 0.5);
  EXPECT_TRUE(mesh.collisions().empty());
  // Beyond the wall it gets as far as its way back, four radii and half the push, and one bend.
  const MeshPiece piece = mesh.evaluate();
  for (const MeshCell &cell : piece.cells)
    if (const Vector3 x = piece.corners(cell)[0]; x.head<2>().norm() > 1 + 8 * 0.03 + push / 2)
    {
      const Vector3 spoke = x - Vector3(0, 0, 0.6);
      ASSERT_LT(
          std::min(cross(spoke, direction(90)).norm(), cross(spoke, direction(90, 25)).norm()),
          2 * 0.03);
    }
}

TEST(Grafts, ABuriedBranchEndsAsAStubOnItsHostsWall)
{
  for (const double ratio : {0.5, 0.0})
  {
    Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 30}});
    add_node(skeleton, 1, {0.8, 0, 15}, 0.45);
    // A stub that led back to the buried tip would run into its host.
    EXPECT_TRUE(PlantMesh(skeleton, grid(16, ratio)).collisions().empty());
    EXPECT_LT(expect_true_mesh(skeleton, grid(16, ratio)).bulge.value, 1);
  }
}
} // namespace
} // namespace plant_diffusion::fidelity
