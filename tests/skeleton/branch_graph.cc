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

TEST(BranchGraph, HasLateralsAtARootOnlyWhereTheFileSaysSo)
{
  const auto graph_with = [](int root_axis, int last_axis)
  {
    return make_branch_graph({{{{0, 0, 0}, 1, -1, 1, root_axis},
                               {{30, 0, 30}, 1.1, 0, 2, 1},
                               {{0, 0, 20}, 1, 0, 3, 0},
                               {{-20, 0, 20}, 1, 0, 4, last_axis}}});
  };
  const auto orders = [](const BranchGraph &graph)
  {
    std::vector<int> result;
    result.reserve(graph.branch_of_node.size());
    for (const int branch : graph.branch_of_node)
      result.push_back(graph.branches[branch].order);
    return result;
  };
  EXPECT_EQ(orders(graph_with(-1, 2)), (std::vector<int>{0, 0, 0, 0}));
  EXPECT_EQ(orders(graph_with(0, 2)), (std::vector<int>{0, 1, 0, 1}));
  EXPECT_EQ(orders(graph_with(0, 0)), (std::vector<int>{0, 1, 0, 0}));
}
