#include "support/random_plant.h"

#include "mesh/branches.h"
#include "model/plan/axes.h"
#include "model/plan/twins.h"
#include <plant_diffusion/mesh/plant_mesh.h>

#include <gtest/gtest.h>

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;

TEST(Orders, AreThoseOfTheAxesThatAreMeshed)
{
  std::vector<MeshOptions> all(3);
  all[1].centerline.strategy = Strategy::hierarchical;
  all[2].centerline.for_growth = true;
  for (const MeshOptions &options : all)
    for (unsigned int seed = 1; seed <= 20; ++seed)
    {
      // With a trunk below it, the root is no junction, whose axes would all have the order 0.
      Skeleton skeleton = polyline({{0, 0, -100}});
      for (const SkeletonNode &node : random_plant(seed).nodes)
        add_node(skeleton, node.parent + 1, node.position, node.radius);
      // A twin is a branch of its own, with an order, but no axis.
      std::vector<Repair> repairs;
      if (const auto single = model::merge_twins(skeleton, repairs))
        skeleton = single->skeleton;
      for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
        skeleton.nodes[i].id = static_cast<NodeId>(i + 1);
      const MeshBranches graph = branches_of_mesh(skeleton, options);
      const auto order_at = [&](const spline::PolylinePoint &point)
      { return graph.branches[graph.branch_of_node[point.node - 1]].order; };
      const std::vector<model::Axis> axes = model::make_axes(skeleton, options.centerline, repairs);
      for (const model::Axis &axis : axes)
      {
        const auto &points = axis.polyline.points;
        EXPECT_EQ(order_at(points[1]), order_at(points.back())) << seed;
        if (axis.parent >= 0)
        {
          EXPECT_GT(order_at(points[1]), order_at(axes[axis.parent].polyline.points.back()))
              << seed;
        }
      }
    }
}

TEST(Orders, AStemThatEndsInACrownKeepsItsAxis)
{
  // The stem narrows, and ends in a thin root that turns back. A straighter root leaves before.
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}});
  const int stem_end = add_node(skeleton, add_node(skeleton, 1, {0, 0, 11}, 0.8), {0, 0, 12}, 0.6);
  int last = stem_end;
  for (int k = 1; k <= 40; ++k)
    last = add_node(skeleton, last, Vector3(0, 0, 12) + 0.25 * k * direction(150), 0.1);
  const int early_root = add_node(skeleton, 1, Vector3(0, 0, 10) + 10 * direction(25, 180), 0.25);
  const MeshBranches graph = branches_of_mesh(skeleton, {});
  EXPECT_EQ(graph.branches[graph.branch_of_node[stem_end]].order, 0);
  EXPECT_EQ(graph.branches[graph.branch_of_node[early_root]].order, 1);
}

TEST(Orders, CountTwinsAsOne)
{
  // The stem stands twice from 10 to 20. The first copy ends in a twig, the second goes on.
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 20}, {8, 0, 25}});
  const int twin = add_node(skeleton, 1, {0, 0, 20}, 1);
  add_node(skeleton, twin, {0, 0, 60}, 1);
  const MeshBranches graph = branches_of_mesh(skeleton, {});
  EXPECT_EQ(graph.order_of_node, (std::vector<int>{0, 0, 0, 1, 0, 0}));
  EXPECT_EQ(graph.branches[graph.branch_of_node[3]].order, 1);
  EXPECT_EQ(graph.branches[graph.branch_of_node[twin]].order, 0);
  for (const MeshCell &cell : PlantMesh(skeleton).evaluate().cells)
    ASSERT_EQ(cell.order, cell.node == 3 ? 1 : 0) << cell.node;
}

TEST(Orders, OfCellsFollowTheMainStemTip)
{
  const Skeleton skeleton = star({direction(0), direction(80)});
  MeshOptions options;
  options.centerline.strategy = Strategy::hierarchical;
  options.centerline.main_stem_tip = skeleton.nodes[3].id;
  for (const MeshCell &cell : PlantMesh(skeleton, options).evaluate().cells)
    ASSERT_EQ(cell.order, cell.node == 2 ? 1 : 0);
}
