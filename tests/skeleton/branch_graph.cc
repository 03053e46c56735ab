#include "skeleton/branch_graph.h"

#include <gtest/gtest.h>

using namespace plant_diffusion;

TEST(BranchGraph, CollapsesChainsAndCountsOrders)
{
  const Skeleton skeleton{{{{0, 0, 0}, 2, -1, 1},
                           {{0, 0, 1}, 2, 0, 2},
                           {{0, 0, 3}, 2, 1, 3},
                           {{0, 0, 7}, 0.5, 2, 4},
                           {{5, 0, 3}, 1, 2, 5}}};
  const BranchGraph graph = make_branch_graph(skeleton);
  ASSERT_EQ(graph.branches.size(), 3U);
  EXPECT_EQ(graph.branch_of_node, (std::vector<int>{0, 0, 0, 1, 2}));
  EXPECT_DOUBLE_EQ(graph.branches[0].length, 3);
  EXPECT_EQ(graph.branches[1].order, 1);
  EXPECT_EQ(graph.branches[2].order, 0);
  EXPECT_EQ(graph.branches[2].parent, 0);
  EXPECT_EQ(start_radii(skeleton), (std::vector<double>{2, 2, 2, 0.5, 2}));
}
