#include "support/plants.h"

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

TEST(AxisRule, LeadsToAGivenTip)
{
  const Skeleton skeleton = star({direction(0), direction(80)});
  EXPECT_EQ(leader(skeleton, {Emphasis::length, skeleton.nodes[3].id}), 3);
  EXPECT_THROW(leader(skeleton, {Emphasis::length, skeleton.nodes[1].id}), InputError);
}
