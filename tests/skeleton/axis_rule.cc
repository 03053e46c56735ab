#include "support/plants.h"

#include "skeleton/axis_points.h"
#include "skeleton/axis_rule.h"
#include <plant_diffusion/base/error.h>

#include <gtest/gtest.h>

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;
using Emphasis = AxisRule::Emphasis;

namespace
{
/// The junction of a `star` is node 1, and its children follow.
int leader(const Skeleton &skeleton, const AxisRule &rule = {})
{
  return axis_children(SkeletonTree(skeleton), rule)[1];
}
} // namespace

TEST(AxisRule, FollowsTheStraightestOfEqualChildren)
{
  EXPECT_EQ(leader(star({direction(60), direction(-10), direction(-70)})), 3);
}

TEST(AxisRule, FollowsAClearlyThickerChildAroundABend)
{
  Skeleton skeleton = star({direction(0), direction(70)});
  skeleton.nodes[2].radius = 0.5;
  EXPECT_EQ(leader(skeleton), 3);
}

TEST(AxisRule, FollowsTheFilesAxisUnlessThatCannotCarryTheOthers)
{
  Skeleton skeleton = star({direction(0), direction(70)});
  skeleton.nodes[1].axis = skeleton.nodes[3].axis = 5;
  skeleton.nodes[2].axis = 6;
  skeleton.nodes[3].radius = 0.6 * skeleton.nodes[2].radius;
  Skeleton hair = skeleton, bump = skeleton;
  hair.nodes[3].radius /= 2;
  bump.nodes[3].position =
      skeleton.nodes[1].position + 0.5 * skeleton.nodes[1].radius * direction(70);
  for (const Emphasis emphasis :
       {Emphasis::balanced, Emphasis::length, Emphasis::local, Emphasis::borne_length})
  {
    EXPECT_EQ(leader(skeleton, {emphasis, {}}), 3);
    EXPECT_EQ(leader(hair, {emphasis, {}}), 2);
    EXPECT_EQ(leader(bump, {emphasis, {}}), 2);
  }
  EXPECT_EQ(leader(skeleton, {Emphasis::length, skeleton.nodes[2].id}), 2);
}

TEST(AxisRule, DoesNotEndInAStoutStub)
{
  Skeleton skeleton = star({direction(40)});
  add_node(skeleton, 1, {0, 0, 1}, 1.1);
  for (const Emphasis emphasis : {Emphasis::balanced, Emphasis::length, Emphasis::local})
    EXPECT_EQ(leader(skeleton, {emphasis, {}}), 2);
}

TEST(AxisRule, WeighsLengthAsAsked)
{
  Skeleton skeleton = star({direction(0), direction(50)});
  add_node(skeleton, 3, 200 * direction(50), 1);
  EXPECT_EQ(leader(skeleton, {Emphasis::local, {}}), 2);
  EXPECT_EQ(leader(skeleton, {Emphasis::length, {}}), 3);
  for (SkeletonNode &node : skeleton.nodes)
    node.radius = 0;
  EXPECT_EQ(leader(skeleton, {Emphasis::local, {}}), 3);
}

TEST(AxisRule, ReachesARootThatIsAJunctionAlongItsStub)
{
  // The stub stands on the plane of the children, so none is straighter and the first leads. From
  // the side opposite their sum it would be the middle one.
  Skeleton skeleton = polyline({{0, 0, 0}});
  for (const double azimuth : {0, 100, 200})
    add_node(skeleton, 0, 30 * direction(90, azimuth), 1);
  const SkeletonTree tree(skeleton);
  EXPECT_NEAR(std::abs(root_stub_start(tree, 0).z()), root_stub_length, 1e-12);
  EXPECT_EQ(axis_children(tree, {})[0], 1);
}

TEST(AxisRule, TakesNoHeadingFromANodeThatIsMerged)
{
  for (const double offset : {-1e-6, 0.0, 1e-6})
  {
    Skeleton skeleton = polyline({{0, 0, 0}, {offset, 0, 0}});
    add_node(skeleton, 1, 30 * direction(60), 1);
    add_node(skeleton, 1, 30 * direction(-60), 1);
    EXPECT_EQ(leader(skeleton), 2) << offset;
  }
}

TEST(AxisRule, HeadsAlongTheLastEdgeAfterTurningExactlyBack)
{
  Skeleton skeleton = polyline({{0, 0, -10}, {0, 0, 0}, {0, 0, 1.5}, {0, 0, 0}});
  add_node(skeleton, 3, 30 * direction(45), 1);
  add_node(skeleton, 3, 30 * direction(135), 1);
  EXPECT_EQ(axis_children(SkeletonTree(skeleton), {})[3], 5);
}

TEST(AxisRule, FollowsTheMostLengthBorneUnlessAnotherChildIsClearlyThicker)
{
  const AxisRule rule{Emphasis::borne_length, {}};
  Skeleton skeleton = star({direction(0), direction(60)});
  add_node(skeleton, 3, 60 * direction(60), 1);
  skeleton.nodes[2].radius = 1.2;
  EXPECT_EQ(leader(skeleton, rule), 3);
  skeleton.nodes[2].radius = 1.4;
  EXPECT_EQ(leader(skeleton, rule), 2);
}

TEST(AxisRule, TellsTheEndOfACutStemFromABump)
{
  const AxisRule rule{Emphasis::borne_length, {}};
  Skeleton skeleton = star({direction(60)});
  skeleton.nodes[2].radius = 0.3;
  add_node(skeleton, 1, direction(0), 1);
  EXPECT_EQ(leader(skeleton, rule), 3);
  skeleton.nodes[3].position = direction(-90);
  EXPECT_EQ(leader(skeleton, rule), 2);
}

TEST(AxisRule, LeadsToAGivenTip)
{
  const Skeleton skeleton = star({direction(0), direction(80)});
  EXPECT_EQ(leader(skeleton, {Emphasis::length, skeleton.nodes[3].id}), 3);
  EXPECT_THROW(leader(skeleton, {Emphasis::length, skeleton.nodes[1].id}), InputError);
}
