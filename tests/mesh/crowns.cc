#include "mesh/inspection.h"
#include "support/crown.h"

#include "mesh/cell_map.h"
#include "model/model.h"

#include <map>
#include <set>

using namespace plant_diffusion;
using namespace plant_diffusion::synthetic;

namespace
{
/// The default target, which every crown here must meet.
constexpr double least_quality = 0.5;

/// Staggered whorls of roots, from a height on.
std::vector<Lateral> whorls(int n_whorls, int n_roots, double radius, double spacing,
                            double height = 14)
{
  std::vector<Lateral> roots;
  for (int k = 0; k < n_whorls; ++k)
    for (int j = 0; j < n_roots; ++j)
      roots.push_back({height + spacing * k, 70, 360 * (j + 0.5 * k) / n_roots + 3, radius});
  return roots;
}

/// With a thick lateral among the thin ones, and a second crown further up.
Skeleton mixed_crown(double thick_radius = 0.45)
{
  std::vector<Lateral> laterals = whorls(1, 12, 0.05, 0, 22);
  laterals.push_back({14.5, 80, 0, thick_radius});
  for (const Lateral &root : whorls(2, 12, 0.05, 0.5))
    if (std::abs(std::remainder(root.azimuth, 360)) > 60)
      laterals.push_back(root);
  return crown(laterals);
}

int n_finer_collars(const PlantMesh &mesh)
{
  int count = 0;
  for (const model::PlacedPart &placed : mesh.model().parts)
    for (const model::Tube &tube : placed.part->tubes)
      count += placed.part->sections[tube.first_section].grade > 0 ? 1 : 0;
  return count;
}

int highest_grade(const PlantMesh &mesh)
{
  int grade = 0;
  for (const model::PlacedPart &placed : mesh.model().parts)
    for (const model::Section &section : placed.part->sections)
      grade = std::max(grade, section.grade);
  return grade;
}

/// The largest size among the repairs of a kind, or 0.
double largest(const PlantMesh &mesh, const std::string &kind)
{
  double size = 0;
  for (const Repair &repair : mesh.repairs())
    if (repair.kind == kind)
      size = std::max(size, repair.size);
  return size;
}

/// Whether all edges can be directed so that the parallel ones of each cell agree, as p4est needs.
bool is_orientable(const MeshPiece &piece)
{
  using Edge = std::pair<std::uint32_t, std::uint32_t>;
  std::map<Edge, Edge> parent;
  const auto find = [&parent](Edge edge)
  {
    for (auto up = parent.find(edge); up != parent.end(); up = parent.find(edge))
    {
      if (const auto further = parent.find(up->second); further != parent.end())
        up->second = further->second;
      edge = up->second;
    }
    return edge;
  };
  const auto unite = [&](const Edge &a, const Edge &b)
  {
    if (find(a) != find(b))
      parent[find(a)] = find(b);
  };
  const std::array<std::array<int, 8>, 3> parallels{
      {{0, 1, 3, 2, 4, 5, 7, 6}, {0, 3, 1, 2, 4, 7, 5, 6}, {0, 4, 1, 5, 2, 6, 3, 7}}};
  for (const MeshCell &cell : piece.cells)
    for (const std::array<int, 8> &ends : parallels)
    {
      const std::uint32_t from = cell.vertices[ends[0]], to = cell.vertices[ends[1]];
      for (int k = 2; k < 8; k += 2)
      {
        const std::uint32_t a = cell.vertices[ends[k]], b = cell.vertices[ends[k + 1]];
        unite({a, b}, {from, to});
        unite({b, a}, {to, from});
      }
      if (find({from, to}) == find({to, from}))
        return false;
    }
  return true;
}

class Crown : public testing::TestWithParam<double>
{
protected:
  static MeshOptions options() { return with_ratio(GetParam()); }

  /// For what depends on the pattern of cells and not on their number.
  static MeshOptions coarse()
  {
    MeshOptions result = options();
    result.grid.n_circumferential_vertices = 8;
    return result;
  }
};
} // namespace

INSTANTIATE_TEST_SUITE_P(HollowAndSolid, Crown, testing::Values(0.5, 0.0));

TEST_P(Crown, RootsLeaveWhereTheSkeletonSays)
{
  const double radius = 0.05;
  const PlantMesh mesh(crown(whorls(5, 12, radius, 0.5)), options());
  expect_sound(mesh, least_quality);
  EXPECT_LT(largest(mesh, "junction_moved"), radius);
  EXPECT_GT(largest(mesh, "wall_thinned"), 0);
  EXPECT_EQ(largest(mesh, "tip_extended"), 0);
  EXPECT_TRUE(mesh.collisions().empty());
}

TEST_P(Crown, ADenseWhorlTriplesItsHostsLinesTwice)
{
  const double radius = 0.015;
  const PlantMesh mesh(crown(whorls(1, 30, radius, 0)), options());
  expect_sound(mesh, least_quality);
  EXPECT_EQ(highest_grade(mesh), 2 * mesh.model().layout.n_grades_per_thinning());
  EXPECT_LT(largest(mesh, "junction_moved"), 2 * radius);
}

TEST_P(Crown, AHostWithRoomKeepsItsLayout)
{
  for (const auto &laterals : {whorls(2, 4, 0.05, 3), whorls(1, 6, 0.35, 0)})
    EXPECT_EQ(highest_grade(PlantMesh(crown(laterals), options())), 0);
}

TEST_P(Crown, AThickLateralKeepsAWidePatch)
{
  const PlantMesh mesh(mixed_crown(), options());
  expect_sound(mesh, least_quality);
  EXPECT_EQ(n_finer_collars(mesh), 1);
  EXPECT_EQ(largest(mesh, "radius_limited"), 0);
  // A tier of quarter patches is longer than this.
  EXPECT_LT(largest(mesh, "junction_moved"), 0.4);
}

TEST_P(Crown, AMiddlingLateralFitsANarrowPatch)
{
  for (const double radius : {0.22, 0.34})
  {
    const PlantMesh mesh(mixed_crown(radius), options());
    expect_sound(mesh, least_quality);
    EXPECT_EQ(n_finer_collars(mesh), 0);
    EXPECT_EQ(largest(mesh, "radius_limited"), 0);
  }
}

TEST_P(Crown, OtherGridsAreSound)
{
  for (const int n_around : {8, GetParam() > 0 ? 14 : 24})
  {
    MeshOptions other = options();
    other.grid.n_circumferential_vertices = n_around;
    other.grid.n_radial_vertices = n_around == 8 ? 2 : 4;
    const PlantMesh mesh(mixed_crown(), other);
    EXPECT_GT(highest_grade(mesh), 0);
    expect_sound(mesh, least_quality);
  }
}

TEST_P(Crown, ItsEdgesCanBeOriented)
{
  EXPECT_TRUE(is_orientable(PlantMesh(mixed_crown(), coarse()).evaluate()));
}

TEST_P(Crown, ACrownMayLieAtAnEndOfItsHost)
{
  for (const double height : {0.3, 29.2})
  {
    const PlantMesh mesh(crown(whorls(2, 12, 0.05, 0.5, height)), options());
    EXPECT_GT(highest_grade(mesh), 0);
    expect_sound(mesh, least_quality);
  }
}

TEST_P(Crown, PatchesThatArePushedKeepGoodCells)
{
  for (const auto &roots : {whorls(3, 12, 0.05, 0.2), whorls(1, 6, 0.03, 0, 0.1)})
  {
    const PlantMesh mesh(crown(roots), options());
    EXPECT_GT(largest(mesh, "junction_moved"), 0);
    expect_sound(mesh, least_quality);
  }
}

TEST_P(Crown, ACrampedHostGetsMoreLinesForAnyGain)
{
  // Many roots lie where the transition must, so they are pushed with either layout.
  Random random(4);
  std::vector<Lateral> roots(40);
  for (Lateral &root : roots)
    root = {std::max(0.1, random.uniform(-1, 4)), 90, random.uniform(0, 360), 0.026};
  const PlantMesh mesh(crown(roots, 6.5), options());
  EXPECT_GT(highest_grade(mesh), 0);
  expect_sound(mesh, least_quality);
}

TEST_P(Crown, AFineSpacingAddsNoSectionToATransition)
{
  const auto n_finer_sections = [](double spacing)
  {
    MeshOptions spaced = coarse();
    spaced.grid.axial_spacing = spacing;
    const PlantMesh mesh(mixed_crown(), spaced);
    EXPECT_EQ(n_finer_collars(mesh), 1);
    int count = 0;
    for (const model::PlacedPart &placed : mesh.model().parts)
      for (const model::Section &section : placed.part->sections)
        count += section.tube > 0 && section.grade > 0 ? 1 : 0;
    EXPECT_GT(count, 0);
    return count;
  };
  EXPECT_EQ(n_finer_sections(0.1), n_finer_sections(0));
}

TEST_P(Crown, SharesKnowTheirGhosts)
{
  const PlantMesh mesh(mixed_crown(), coarse());
  const MeshPiece whole = mesh.evaluate();
  const unsigned int n_shares = 97;
  for (unsigned int k = 0; k < n_shares; ++k)
  {
    const CellRange range = mesh.share(k, n_shares);
    std::vector<bool> is_own(whole.vertices.size(), false);
    for (MeshIndex c = range.begin; c < range.end; ++c)
      for (const std::uint32_t vertex : whole.cells[c].vertices)
        is_own[vertex] = true;
    const auto touches = [&is_own](const MeshCell &cell)
    {
      return std::any_of(cell.vertices.begin(), cell.vertices.end(),
                         [&is_own](std::uint32_t v) { return is_own[v]; });
    };
    const MeshPiece piece = mesh.evaluate_with_ghosts(range);
    EXPECT_EQ(static_cast<long>(piece.cells.size()),
              std::count_if(whole.cells.begin(), whole.cells.end(), touches));
    for (const MeshCell &cell : piece.cells)
      ASSERT_EQ(piece.corners(cell), whole.corners(whole.cells[cell.index]));
  }
}

TEST_P(Crown, CurvedCellsOfTheHostMeetEachOther)
{
  const PlantMesh mesh(mixed_crown(), coarse());
  const MeshPiece piece = mesh.evaluate();
  const std::array<Vector3, 8> unit{
      {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};
  const std::array<std::array<int, 2>, 6> diagonals{
      {{0, 7}, {1, 6}, {0, 5}, {3, 6}, {0, 2}, {4, 6}}};
  std::map<std::set<std::uint32_t>, Vector3> middles;
  for (const MeshCell &cell : piece.cells)
  {
    const std::vector<Vector3> corners =
        mesh::map_cell(mesh.model(), cell.index, {unit.begin(), unit.end()}, mesh::Collars::round);
    for (int v = 0; v < 8; ++v)
      ASSERT_LT((corners[v] - piece.corners(cell)[v]).norm(), 1e-12);
    for (int side = 0; side < 6 && cell.order == 0; ++side)
    {
      const Vector3 centre = 0.5 * (unit[diagonals[side][0]] + unit[diagonals[side][1]]);
      std::set<std::uint32_t> face;
      for (int v = 0; v < 8; ++v)
        if (unit[v][side / 2] == centre[side / 2])
          face.insert(cell.vertices[v]);
      const Vector3 middle = mesh.map(cell.index, {centre})[0];
      ASSERT_LT((middles.emplace(face, middle).first->second - middle).norm(), 1e-9);
    }
  }
}

TEST_P(Crown, GrowsAsItIsRebuilt)
{
  MeshOptions growing = options();
  growing.centerline.for_growth = true;
  Skeleton skeleton = stem(whorls(1, 3, 0.05, 0), 60);
  PlantMesh mesh(skeleton, growing);
  for (const double azimuth : {33, 63, 93, 153, 183, 213, 273, 303, 333})
    add_node(skeleton, 1, Vector3(0, 0, 14) + 7 * direction(70, azimuth), 0.05);
  const std::vector<CellRange> fresh = mesh.update(skeleton);
  EXPECT_GT(highest_grade(mesh), 0);
  EXPECT_GT(fresh.front().begin, 0U);
  const MeshPiece updated = mesh.evaluate(), rebuilt = PlantMesh(skeleton, growing).evaluate();
  ASSERT_EQ(updated.vertices.size(), rebuilt.vertices.size());
  for (std::size_t v = 0; v < updated.vertices.size(); ++v)
    ASSERT_LT((updated.vertices[v].position - rebuilt.vertices[v].position).norm(), 1e-6);
}
