#include "mesh/inspection.h"
#include "support/random_plant.h"

#include "model/plan/replan.h"
#include <plant_diffusion/base/error.h>

#include <set>

using namespace plant_diffusion;
using namespace plant_diffusion::model;
using namespace plant_diffusion::synthetic;

namespace
{
/// The largest distance between the vertices of two meshes, which must have the same cells.
double difference(const PlantMesh &a, const PlantMesh &b, double scale = 1,
                  const Vector3 &offset = Vector3::Zero())
{
  const MeshPiece p = a.evaluate(), q = b.evaluate();
  const auto same = [](const MeshCell &x, const MeshCell &y)
  { return x.vertices == y.vertices && x.node == y.node; };
  if (!std::equal(p.cells.begin(), p.cells.end(), q.cells.begin(), q.cells.end(), same))
    return HUGE_VAL;
  double worst = 0;
  for (std::size_t v = 0; v < p.vertices.size(); ++v)
    worst = std::max(worst,
                     (p.vertices[v].position - (q.vertices[v].position - offset) / scale).norm());
  return worst;
}
} // namespace

TEST(PlantMesh, TubeHasItsVolumeAndEvenSections)
{
  for (const double ratio : {0.5, 0.0})
  {
    MeshOptions options = with_ratio(ratio);
    options.grid = {32, 4, 1};
    const PlantMesh mesh(polyline({{0, 0, 0}, {0, 0, 7}, {0, 0, 30}}, 1.5), options);
    expect_sound(mesh, 0.7);
    EXPECT_EQ(mesh.n_sections(), 31U);
    const MeshPiece piece = mesh.evaluate();
    double volume = 0;
    for (const MeshCell &cell : piece.cells)
    {
      const auto c = piece.corners(cell);
      EXPECT_NEAR(c[4].z() - c[0].z(), 1, 1e-9);
      volume += 0.5 * cross(c[2] - c[0], c[3] - c[1]).dot(c[4] - c[0]);
    }
    // That of a prism on the inscribed polygon, up to the ripple of the splines.
    EXPECT_NEAR(volume / (30 * 16 * std::sin(pi / 16) * 2.25 * (1 - ratio * ratio)), 1, 1e-4);
  }
}

TEST(PlantMesh, AVeryLongTubeIsBuiltInParts)
{
  const PlantMesh mesh(polyline({{0, 0, 0}, {0, 900, 1200}}));
  expect_sound(mesh, 0.95);
  EXPECT_EQ(mesh.model().parts.size(), 3U);
}

TEST(PlantMesh, ASharpTipIsNotTakenForAHugeMesh)
{
  Skeleton cone = polyline({{0, 0, 0}, {0, 0, 30}});
  cone.nodes[1].radius = 1e-8;
  const PlantMesh mesh(cone);
  expect_sound(mesh);
  EXPECT_LT(mesh.n_cells(), 10000U);
}

TEST(PlantMesh, DependsOnNoUnitOrPosition)
{
  Skeleton skeleton = forked_tree(2);
  add_node(skeleton, 1, skeleton.nodes[1].position + Vector3(90, 40, 10), 2);
  const PlantMesh mesh(skeleton);
  EXPECT_EQ(difference(mesh, PlantMesh(skeleton)), 0);
  // Map coordinates in metres carry about 1e-6 mm.
  const Vector3 offset(5e5, 5e6, 100);
  EXPECT_LT(difference(mesh, PlantMesh(placed(skeleton, 1e-3, offset)), 1e-3, offset), 1e-3);
}

TEST(PlantMesh, EachRootGivesAPiece)
{
  Skeleton skeleton = forked_tree(1);
  add_node(skeleton, add_node(skeleton, -1, {500, 0, 0}, 3), {500, 0, 90}, 3);
  expect_sound(PlantMesh(skeleton));
}

TEST(PlantMesh, SharesCoverTheMeshAndKnowTheirGhosts)
{
  for (const double ratio : {0.5, 0.0})
  {
    const PlantMesh mesh(random_plant(5), with_ratio(ratio));
    const MeshPiece whole = mesh.evaluate();
    MeshIndex next = 0;
    for (unsigned int k = 0; k < 23; ++k)
    {
      const CellRange range = mesh.share(k, 23);
      ASSERT_EQ(range.begin, next);
      next = range.end;
      std::set<std::uint32_t> own;
      for (MeshIndex c = range.begin; c < range.end; ++c)
        own.insert(whole.cells[c].vertices.begin(), whole.cells[c].vertices.end());
      EXPECT_EQ(mesh.evaluate(range).vertices.size(), own.size());
      const auto touches = [&own](const MeshCell &cell)
      {
        return std::any_of(cell.vertices.begin(), cell.vertices.end(),
                           [&own](std::uint32_t v) { return own.count(v); });
      };
      const MeshPiece piece = mesh.evaluate_with_ghosts(range);
      EXPECT_EQ(static_cast<long>(piece.cells.size()),
                std::count_if(whole.cells.begin(), whole.cells.end(), touches));
      for (const MeshCell &cell : piece.cells)
        ASSERT_EQ(piece.corners(cell), whole.corners(whole.cells[cell.index]));
    }
    EXPECT_EQ(next, mesh.n_cells());
  }
}

TEST(PlantMesh, MapMeetsTheVerticesAndFollowsTheCircle)
{
  for (const double ratio : {0.5, 0.0})
  {
    const PlantMesh mesh(stem({{8, 60, 0, 0.3}, {20, 50, 90, 0.9}}), with_ratio(ratio));
    const MeshPiece piece = mesh.evaluate();
    for (const MeshCell &cell : piece.cells)
    {
      const std::vector<Vector3> p = mesh.map(cell.index, {{0, 0, 0}, {1, 1, 1}, {1, 0.5, 0.5}});
      ASSERT_LT((p[0] - piece.corners(cell)[0]).norm() + (p[1] - piece.corners(cell)[6]).norm(),
                1e-12);
      // The middle of a straight face would be 0.02 inside.
      if (cell.boundary[1] == Boundary::outer_wall && p[2].z() < 5)
      {
        EXPECT_NEAR(p[2].head<2>().norm(), 1, 1e-3);
      }
    }
  }
}

TEST(PlantMesh, StationsAndBranchesFollowTheSkeleton)
{
  const Skeleton skeleton = forked_tree(3);
  const PlantMesh mesh(skeleton);
  const std::vector<Station> stations = mesh.stations();
  for (std::size_t i = 0; i < stations.size(); ++i)
  {
    const MeshPiece slice = mesh.evaluate(stations[i].slice);
    Vector3 middle = Vector3::Zero();
    for (const MeshCell &cell : slice.cells)
      middle += trilinear(slice.corners(cell), {0.5, 0.5, stations[i].z}) /
                static_cast<double>(slice.cells.size());
    EXPECT_LT((middle - skeleton.nodes[i].position).norm(), 1.5 * skeleton.nodes[i].radius) << i;
  }
  std::set<int> branches;
  for (const MeshCell &cell : mesh.evaluate().cells)
    branches.insert(cell.branch);
  EXPECT_EQ(branches.size(), 15U);
}

TEST(PlantMesh, UpdateGivesTheMeshOfARebuild)
{
  MeshOptions options;
  options.centerline.for_growth = true;
  options.grid = {8, 2};
  Skeleton skeleton = forked_tree(7);
  PlantMesh mesh(skeleton, options);
  Random random(1);
  int n_local = 0;
  for (int edit = 0; edit < 30; ++edit)
  {
    const Skeleton before = skeleton;
    const int node =
        static_cast<int>(random.uniform(1, static_cast<double>(skeleton.nodes.size())));
    const SkeletonNode at = skeleton.nodes[node];
    if (edit % 5 == 3)
      skeleton.nodes[node].radius *= 0.9;
    else if (edit % 5 == 4)
      skeleton.nodes.pop_back();
    else
      add_node(skeleton, node, at.position + at.radius * (edit % 5 ? 8 : 0.1) * random.vector(),
               at.radius * random.uniform(0.2, 1));
    n_local += replan_locally(mesh.model(), before, skeleton).has_value();
    MeshIndex n_new = 0;
    for (const CellRange &range : mesh.update(skeleton))
      n_new += range.end - range.begin;
    EXPECT_LT(n_new, mesh.n_cells() / 10);
    const PlantMesh rebuilt(skeleton, options);
    ASSERT_LT(difference(mesh, rebuilt), 1e-6) << edit;
    EXPECT_EQ(mesh.repairs().size(), rebuilt.repairs().size()) << edit;
  }
  EXPECT_GT(n_local, 20);
}

TEST(PlantMesh, RefusesWhatCannotBeMeshed)
{
  const Skeleton tube = polyline({{0, 0, 0}, {0, 0, 30}});
  std::vector<Skeleton> bad(5, tube);
  bad[0].nodes[1].radius = 0;
  bad[1].nodes[1].position.x() = std::nan("");
  bad[2].nodes[1].position = tube.nodes[0].position;
  bad[3].nodes[1].id = tube.nodes[0].id;
  bad[4].nodes[0].parent = 1;
  for (const Skeleton &skeleton : bad)
    EXPECT_THROW(PlantMesh{skeleton}, InputError);

  std::vector<MeshOptions> wrong(4, with_ratio(0));
  wrong[3].grid.max_cells = PlantMesh(tube, wrong[3]).n_cells() - 1;
  wrong[0].grid.n_circumferential_vertices = 28;
  wrong[1].grid.axial_spacing = 1e-9;
  wrong[2].centerline.strategy = Strategy::hierarchical;
  wrong[2].centerline.main_stem_tip = 7;
  for (const MeshOptions &options : wrong)
    EXPECT_THROW(PlantMesh(tube, options), InputError);
}

TEST(PlantMesh, MainStemCanBeChosen)
{
  // The main stem is the first limb, so its tip comes first in the numbering.
  MeshOptions options;
  options.centerline.strategy = Strategy::hierarchical;
  Skeleton skeleton = star({direction(40), direction(-40)});
  skeleton.nodes[3].position *= 2;
  const auto first_tip = [&]
  {
    const MeshPiece piece = PlantMesh(skeleton, options).evaluate();
    return std::find_if(piece.cells.begin(), piece.cells.end(),
                        [](const MeshCell &cell) { return cell.boundary[5] == Boundary::leaves; })
        ->node;
  };
  EXPECT_EQ(first_tip(), 3);
  options.centerline.main_stem_tip = skeleton.nodes[2].id;
  EXPECT_EQ(first_tip(), 2);
}
