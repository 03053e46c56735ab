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
      const BranchGraph graph = branches_of_mesh(skeleton, options);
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

TEST(Orders, CountTwinsAsOne)
{
  // The stem stands twice from 10 to 20. The first copy ends in a twig, the second goes on.
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 20}, {8, 0, 25}});
  const int twin = add_node(skeleton, 1, {0, 0, 20}, 1);
  add_node(skeleton, twin, {0, 0, 60}, 1);
  const BranchGraph graph = branches_of_mesh(skeleton, {});
  for (const int node : {1, 2, twin, twin + 1})
    EXPECT_EQ(graph.branches[graph.branch_of_node[node]].order, 0) << node;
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
