#include "mesh/inspection.h"
#include "support/random_plant.h"

#include "model/plan/plan.h"

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;

namespace
{
std::vector<Repair> of_kind(const std::vector<Repair> &repairs, const std::string &kind)
{
  std::vector<Repair> result;
  std::copy_if(repairs.begin(), repairs.end(), std::back_inserter(result),
               [&](const Repair &repair) { return repair.kind == kind; });
  return result;
}

/// A stem of radius 1, and a lateral that runs `offset` from its axis for 70 radii, with three
/// twigs.
Skeleton companion(double offset, double radius)
{
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 110}});
  int last = add_node(skeleton, 1, {offset, 0, 13}, radius);
  for (const double height : {20, 40, 60})
  {
    const Vector3 foot(offset, 0, height);
    last = add_node(skeleton, last, foot, radius);
    add_node(skeleton, last, foot + 15 * direction(60, 2 * height - 80), 0.8 * radius);
  }
  last = add_node(skeleton, last, {offset, 0, 80}, radius);
  add_node(skeleton, last, Vector3(offset, 0, 80) + 20 * direction(40), radius);
  return skeleton;
}

/// The plant with a second copy of all beyond its root, each node of which is moved by `noise`
/// radii.
Skeleton doubled(const Skeleton &single, double noise = 0)
{
  Skeleton result = single;
  Random random(1);
  const int shift = static_cast<int>(single.nodes.size()) - 1;
  for (const SkeletonNode &node : single.nodes)
    if (node.parent >= 0)
      add_node(result, node.parent == 0 ? 0 : node.parent + shift,
               node.position + noise * node.radius * random.vector(), node.radius);
  return result;
}

/// How far the mesh stands outside the skeleton's tubes, in their radii.
double largest_bulge(const PlantMesh &mesh)
{
  const auto &nodes = mesh.skeleton().nodes;
  double largest = 0;
  for (const MeshVertex &vertex : mesh.evaluate().vertices)
  {
    double least = HUGE_VAL;
    for (const SkeletonNode &node : nodes)
      if (node.parent >= 0)
      {
        const Vector3 edge = nodes[node.parent].position - node.position,
                      x = vertex.position - node.position;
        const double t = std::clamp(x.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
        least = std::min(least, (x - t * edge).norm() / node.radius - 1);
      }
    largest = std::max(largest, least);
  }
  return largest;
}

/// The centre of the section at a station of a hollow mesh.
Vector3 centre_of(const PlantMesh &mesh, const Station &station)
{
  Vector3 sum = Vector3::Zero();
  for (MeshIndex cell = station.slice.begin; cell < station.slice.end; ++cell)
    sum += mesh.map(cell, {{0.5, 0.5, station.z}})[0];
  return sum / static_cast<double>(station.slice.end - station.slice.begin);
}

/// A node inside a junction lies on its seam or its collar, a few radii away.
void expect_nodes_in_place(const PlantMesh &mesh, double tolerance)
{
  const std::vector<Station> stations = mesh.stations();
  for (std::size_t i = 0; i < stations.size(); ++i)
  {
    const SkeletonNode &node = mesh.skeleton().nodes[i];
    EXPECT_LT((centre_of(mesh, stations[i]) - node.position).norm(), tolerance) << node.id;
  }
}

/// The point that is planned at a height for the main axis, which leads to node 3.
spline::PolylinePoint planned_stem(const Skeleton &skeleton, double height,
                                   std::vector<Repair> &repairs)
{
  CenterlineOptions options;
  options.strategy = Strategy::hierarchical;
  options.main_stem_tip = 3;
  const spline::Polyline stem =
      model::plan_parts(skeleton, options, {}, repairs)[0].axes[0].polyline;
  return stem.nearest({0, 0, height}, 0, stem.length());
}
} // namespace

TEST(Companions, AreMergedAndTheirTwigsStayInPlace)
{
  for (const auto &[offset, radius] : {std::pair(0.0, 1.0), {0.3, 0.5}, {1.0, 0.6}})
    for (const double ratio : {0.5, 0.0})
    {
      SCOPED_TRACE(testing::Message() << offset << ' ' << ratio);
      const PlantMesh mesh(companion(offset, radius), with_ratio(ratio));
      expect_sound(mesh, 0.3);
      EXPECT_LT(largest_bulge(mesh), 1.5);
      EXPECT_TRUE(mesh.collisions().empty());
      const std::vector<Repair> merged = of_kind(mesh.repairs(), "branch_merged");
      ASSERT_EQ(merged.size(), 1U);
      EXPECT_NEAR(merged[0].size, 70, 1);
      expect_nodes_in_place(mesh, 3);
    }
}

TEST(Companions, GiveTheirHostTheAreaAndCentroidOfTheUnion)
{
  std::vector<Repair> repairs;
  // Discs of radius 1 and 0.6 whose centres are 1 apart cover 3.78, with the centroid at 0.21.
  const spline::PolylinePoint beside = planned_stem(companion(1, 0.6), 30, repairs);
  EXPECT_NEAR(pi * beside.radius * beside.radius, 3.78, 0.05);
  EXPECT_NEAR(beside.position.x(), 0.21, 0.02);
  EXPECT_EQ(planned_stem(companion(1, 0.6), 90, repairs).radius, 1);
  EXPECT_EQ(planned_stem(companion(0.3, 0.5), 30, repairs).radius, 1);
}

TEST(Companions, OneThatEndsInsideKeepsItsTip)
{
  Skeleton skeleton = companion(0, 1);
  skeleton.nodes.pop_back();
  const PlantMesh mesh(skeleton);
  expect_sound(mesh);
  EXPECT_EQ(mesh.junctions().size(), 4U);
  expect_nodes_in_place(mesh, 3);
}

TEST(Companions, AreFollowedByAnUpdateAsByARebuild)
{
  // The stem and its companion are neighbours where they are 400 radii apart along the skeleton.
  Skeleton skeleton = polyline({{0, 0, 0}});
  for (int k = 1; k <= 200; ++k)
    add_node(skeleton, k - 1, {0, 0, 5.0 * k}, 1);
  const int hidden = add_node(skeleton, 2, {0.2, 0, 210}, 0.5);
  add_node(skeleton, hidden, {10, 0, 215}, 0.3);
  add_node(skeleton, add_node(skeleton, hidden, {0.2, 0, 300}, 0.5), {10, 0, 310}, 0.5);
  MeshOptions options;
  options.centerline.for_growth = true;
  PlantMesh mesh(skeleton, options);
  add_node(skeleton, 42, {-10, 0, 215}, 0.3);
  mesh.update(skeleton);
  EXPECT_EQ(mesh.junctions().size(), 3U);
  EXPECT_EQ(mesh.n_cells(), PlantMesh(skeleton, options).n_cells());
}

TEST(Attachment, AnUpdateKeepsAThinTwigWithNodesInsideItsHost)
{
  MeshOptions options;
  options.centerline.for_growth = true;
  // The twig is hidden for 50 of its radii. A window around the change may end anywhere on it.
  for (int foot = 70; foot <= 100; foot += 3)
  {
    Skeleton skeleton = polyline({{0, 0, 0}});
    for (int k = 1; k <= 400; ++k)
      add_node(skeleton, k - 1, {0, 0, 1.0 * k}, 1);
    // Joints are counted from the last junction, so these keep them in place in a window.
    for (int k = 5; k < 200; k += 15)
      add_node(skeleton, k, {0, 5, 1.0 * k}, 0.3);
    for (int k = 1, last = foot; k <= 20; ++k)
      last = add_node(skeleton, last, {0.1 * k, 0, 1.0 * foot}, 0.02);
    PlantMesh mesh(skeleton, options);
    const std::size_t n_before = mesh.junctions().size();
    add_node(skeleton, 96, {-5, 0, 96}, 0.3);
    mesh.update(skeleton);
    EXPECT_EQ(mesh.junctions().size(), n_before + 1) << foot;
  }
}

TEST(Twins, GiveTheMeshOfTheSinglePlant)
{
  const Skeleton tree = forked_tree(3);
  const PlantMesh single(tree), twice(doubled(tree));
  const MeshPiece a = single.evaluate(), b = twice.evaluate();
  EXPECT_TRUE(std::equal(a.vertices.begin(), a.vertices.end(), b.vertices.begin(), b.vertices.end(),
                         [](const MeshVertex &x, const MeshVertex &y)
                         { return x.position == y.position; }));
  ASSERT_EQ(twice.repairs().size(), single.repairs().size() + 1);
  EXPECT_NEAR(of_kind(twice.repairs(), "branch_merged").at(0).size, borne_lengths(tree)[0], 1e-9);

  const std::vector<Station> stations = twice.stations();
  const std::size_t shift = tree.nodes.size() - 1;
  for (std::size_t i = 1; i <= shift; ++i)
    EXPECT_LT((centre_of(twice, stations[i]) - centre_of(twice, stations[i + shift])).norm(), 1e-6);
}

TEST(Twins, ThatDifferALittleAreMergedToo)
{
  const Skeleton tree = forked_tree(4);
  const PlantMesh mesh(doubled(tree, 0.03));
  EXPECT_EQ(assess(mesh, {0, mesh.n_cells()}).n_invalid, 0U);
  EXPECT_EQ(mesh.junctions().size(), PlantMesh(tree).junctions().size());
  expect_nodes_in_place(mesh, 4 * tree.nodes[0].radius);
}

TEST(Attachment, ATwigLeavesWhereItStartsInsideItsGrandparent)
{
  // The lateral is hidden for 7 radii of the stem, too few for a companion.
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 40}});
  const int hidden = add_node(skeleton, 1, {0.1, 0, 11}, 0.2);
  add_node(skeleton, hidden, {-5, 0, 11}, 0.1);
  add_node(skeleton, add_node(skeleton, hidden, {0.3, 0, 15.5}, 0.2), {8, 0, 17}, 0.2);
  const PlantMesh mesh(skeleton);
  expect_sound(mesh);
  EXPECT_LT(largest_bulge(mesh), 1.5);
}

TEST(Attachment, AThinHostIsAsThickAsItsLateralUpToTheGraft)
{
  // The axis goes on along the thinner child, which is too thin for a fork.
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}});
  add_node(skeleton, 1, {0, 0, 60}, 0.5);
  add_node(skeleton, 1, Vector3(0, 0, 10) + 15 * direction(40), 1);
  std::vector<Repair> repairs;
  EXPECT_NEAR(planned_stem(skeleton, 11, repairs).radius, 1, 1e-9);
  EXPECT_EQ(of_kind(repairs, "host_widened").size(), 1U);
  EXPECT_NEAR(planned_stem(skeleton, 16, repairs).radius, 0.5, 1e-9);
}

TEST(Attachment, ACrownOfThinRootsDoesNotLengthenItsStem)
{
  std::vector<Lateral> roots(72);
  for (int k = 0; k < 72; ++k)
    roots[k] = {10 + 0.02 * k, 90, 137.5 * k, 0.03};
  const PlantMesh mesh(stem(roots, 20));
  expect_sound(mesh, 0.35);
  EXPECT_TRUE(of_kind(mesh.repairs(), "tip_extended").empty());
}

TEST(Companions, OneMayGoOnBeyondTheTipOfItsHost)
{
  Skeleton skeleton = polyline({{0, 0, 0}, {0, 0, 10}, {0, 0, 50}});
  add_node(skeleton, add_node(skeleton, 1, {0.2, 0, 13}, 0.9), {0.2, 0, 90}, 0.9);
  MeshOptions options;
  options.centerline.for_growth = true;
  const PlantMesh mesh(skeleton, options);
  expect_sound(mesh, 0.3);
  EXPECT_LT(largest_bulge(mesh), 3);
  EXPECT_TRUE(mesh.collisions().empty());
}

TEST(Twins, OfRandomPlantsAreValid)
{
  for (unsigned int seed = 1; seed <= 5; ++seed)
    for (const double noise : {0.0, 0.02, 0.3})
    {
      const PlantMesh mesh(doubled(random_plant(seed), noise));
      const QualityReport quality = assess(mesh, {0, mesh.n_cells()});
      EXPECT_EQ(quality.n_invalid, 0U) << seed << ' ' << noise;
    }
}
