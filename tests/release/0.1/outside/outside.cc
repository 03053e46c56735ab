// Uses all that the headers of release 0.1 offered, and never starts MPI. Aggregates are filled in
// order and then read by name, so a member that is moved, renamed or put before others shows.
#include <plant_diffusion/base/error.h>
#include <plant_diffusion/base/hexahedron.h>
#include <plant_diffusion/base/vector.h>
#include <plant_diffusion/formats/read_limits.h>
#include <plant_diffusion/formats/read_skeleton.h>
#include <plant_diffusion/growth/growing_plant.h>
#include <plant_diffusion/mesh/mesh_piece.h>
#include <plant_diffusion/mesh/plant_mesh.h>
#include <plant_diffusion/mesh/quality.h>
#include <plant_diffusion/model/mesh_options.h>
#include <plant_diffusion/skeleton/skeleton.h>
#include <plant_diffusion/triangulation/triangulation.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <set>
#include <type_traits>

// A name that a later release adds must not clash with deal.II's in a program like this.
using namespace dealii;
using namespace plant_diffusion;

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), __LINE__, #__VA_ARGS__)

namespace
{
int n_failures = 0;

void check(bool holds, int line, const char *condition)
{
  if (!holds)
  {
    std::cerr << "outside.cc:" << line << ": " << condition << '\n';
    ++n_failures;
  }
}

static_assert(std::is_same_v<Vector3, Eigen::Vector3d>);
static_assert(std::is_same_v<NodeId, std::int64_t> && std::is_same_v<MeshIndex, std::uint64_t>);
static_assert(std::is_base_of_v<std::runtime_error, InputError>);
static_assert(int(Boundary::outer_wall) == 0 && int(Boundary::root) == 1 &&
              int(Boundary::leaves) == 2 && int(Boundary::inner_wall) == 3 &&
              int(Boundary::none) == 255);
static_assert(int(Material::rind) == 0 && int(Material::pith) == 1);
static_assert(int(Strategy::global) == 0 && int(Strategy::hierarchical) == 1);
static_assert(int(FitMethod::least_squares) == 0 && int(FitMethod::adam) == 1);
static_assert(int(JunctionKind::fork) == 0 && int(JunctionKind::graft) == 1);
static_assert(QualityReport::n_bins == 20000 && corner_stencils[1][2] == 0);

const Vector3 point(1, 2, 3);

void fill_options()
{
  const ReadLimits limits{1, 2, 3, 4, 5};
  CHECK(limits.file_bytes == 1 && limits.unpacked_bytes == 2 && limits.nodes == 3 &&
        limits.points == 4 && limits.nesting == 5);
  const SkeletonOptions read{"swc", 2, 3, 4, point, 5, 6, true, limits};
  CHECK(read.format == "swc" && read.scale == 2 && read.radius_scale == 3 && read.radius == 4 &&
        read.up == point && read.root_node == 5 && read.plant == 6 && read.allow_missing_radii &&
        read.limits.nesting == 5);

  const MeshOptions options{{Strategy::hierarchical, FitMethod::adam, 2, 0.5, 3, 5, 6, 7, true},
                            {0.25, 1, 2, 3, 8},
                            {24, 4, 1.5, 5, 0.125, 1000}};
  const CenterlineOptions &centerline = options.centerline;
  CHECK(centerline.strategy == Strategy::hierarchical && centerline.fit == FitMethod::adam &&
        centerline.degree == 2 && centerline.sample_spacing == 0.5 &&
        centerline.n_length_bins == 3 && centerline.min_control_points == 5 &&
        centerline.max_control_points == 6 && centerline.main_stem_tip == 7 &&
        centerline.for_growth);
  const VolumeOptions &volume = options.volume;
  CHECK(volume.inner_radius_ratio == 0.25 && volume.radial_degree == 1 &&
        volume.circumferential_degree == 2 && volume.n_radial_control_points == 3 &&
        volume.n_circumferential_control_points == 8);
  const GridOptions &grid = options.grid;
  CHECK(grid.n_circumferential_vertices == 24 && grid.n_radial_vertices == 4 &&
        grid.axial_spacing == 1.5 && grid.min_axial_vertices == 5 && grid.target_quality == 0.125 &&
        grid.max_cells == 1000);

  const OptionFault fault{"a", "b", "c"};
  CHECK(fault.key == "a" && fault.cause == "b" && fault.remedy == "c");
  CHECK(!find_fault({}));
  const std::optional<OptionFault> odd = find_fault({{}, {}, {9}});
  CHECK(odd && odd->key == "Mesh/Circumferential vertices");
}

void fill_values()
{
  const Skeleton skeleton{{{point, 4, 5, 6}}, "mine"};
  const SkeletonNode &node = skeleton.nodes[0];
  CHECK(node.position == point && node.radius == 4 && node.parent == 5 && node.id == 6 &&
        skeleton.source == "mine");
  const Repair repair{1, point, "kind", 2};
  CHECK(repair.node == 1 && repair.position == point && repair.kind == "kind" && repair.size == 2);
  const SkeletonFile file{skeleton, "swc", {repair}, {"warning"}};
  CHECK(file.skeleton.source == "mine" && file.format == "swc" && file.repairs[0].size == 2 &&
        file.warnings[0] == "warning");

  const MeshVertex vertex{point, 1, 2, 3};
  CHECK(vertex.position == point && vertex.index == 1 && vertex.section == 2 && vertex.line == 3);
  const MeshCell cell{{0, 1}, 2, {3, 4}, 5, 6, 7, {Boundary::root}, Material::pith};
  CHECK(cell.vertices[1] == 1 && cell.index == 2 && cell.radius[1] == 4 && cell.node == 5 &&
        cell.branch == 6 && cell.order == 7 && cell.boundary[0] == Boundary::root &&
        cell.material == Material::pith);
  const MeshPiece piece{{vertex}, {cell}};
  CHECK(piece.vertices[0].line == 3 && piece.cells[0].order == 7);

  const Station station{{1, 2}, 0.5};
  CHECK(station.slice.begin == 1 && station.slice.end == 2 && station.z == 0.5);
  const JunctionSummary junction{1, point, 2, JunctionKind::graft, 0.5};
  CHECK(junction.node == 1 && junction.position == point && junction.radius == 2 &&
        junction.kind == JunctionKind::graft && junction.quality == 0.5);
  const QualityReport report{0.25, 2, 3, {4}, {5}};
  CHECK(report.min == 0.25 && report.sum == 2 && report.n_invalid == 3 &&
        report.histogram[0] == 4 && report.invalid_nodes[0] == 5);

  const InputError error(Place{"file", 7}, "cause", "remedy");
  CHECK(error.place.file == "file" && error.place.line == 7 && error.cause == "cause" &&
        error.remedy == "remedy");
  CHECK(std::string(error.what()) == "file:7: error: cause\n  remedy");
}

Skeleton write_and_read()
{
  const Skeleton fork{{{{0, 0, 0}, 1, -1, 1},
                       {{0, 0, 20}, 1, 0, 2},
                       {{12, 0, 32}, 1, 1, 3},
                       {{-12, 0, 32}, 1, 1, 4}}};
  std::ofstream out("fork.swc");
  write_swc(out, fork);
  out.close();

  const SkeletonFile file = read_skeleton("fork.swc");
  CHECK(file.format == "swc" && file.skeleton.nodes.size() == 4 && !describe(file).empty());
  CHECK(read_skeleton("fork.swc", {"swc", 2}).skeleton.nodes[1].position.z() == 40);
  CHECK(skeleton_formats().size() >= 13);
  try
  {
    read_skeleton("absent.swc");
    CHECK(!"an absent file is refused");
  }
  catch (const InputError &error)
  {
    CHECK(error.place.file == "absent.swc");
  }
  return file.skeleton;
}

void inspect(const PlantMesh &mesh)
{
  const MeshPiece whole = mesh.evaluate();
  CHECK(whole.cells.size() == mesh.n_cells() && whole.vertices.size() == mesh.n_vertices());
  CHECK(whole.vertices.back().section < mesh.n_sections());
  const CellRange half = mesh.share(0, 2);
  CHECK(mesh.evaluate(half).cells.size() == half.end - half.begin);
  CHECK(mesh.evaluate_with_ghosts(half).cells.size() > half.end - half.begin);

  const std::array<Vector3, 8> corners = whole.corners(whole.cells[0]);
  CHECK(is_valid(corners) && scaled_jacobian(corners) > 0.9);
  CHECK((trilinear(corners, {1, 1, 1}) - mesh.map(0, {{1, 1, 1}})[0]).norm() < 1e-12);
  CHECK(cross(Vector3::UnitX(), Vector3::UnitY()) == Vector3::UnitZ() && std::cos(pi) == -1);

  CHECK(mesh.stations().size() == 4 && mesh.skeleton().nodes.size() == 4);
  CHECK(mesh.junctions().size() == 1 && mesh.junctions()[0].kind == JunctionKind::fork);
  CHECK(mesh.repairs().empty() && mesh.options().grid.n_circumferential_vertices == 16);
  const Model &model = mesh.model();
  CHECK(&model == &mesh.model());

  const QualityReport report = assess(mesh, {0, mesh.n_cells()});
  CHECK(report.n_invalid == 0 && report.n_cells() == mesh.n_cells());
  CHECK(report.min > 0.3 && report.min < report.mean() && report.min < report.quantile(0.5));
}

void triangulate(const PlantMesh &mesh)
{

  Triangulation<3> triangulation;
  make_triangulation(mesh, triangulation);
  CHECK(triangulation.n_active_cells() == mesh.n_cells());
  std::set<unsigned int> boundaries, branches;
  for (const auto &cell : triangulation.active_cell_iterators())
  {
    branches.insert(cell->user_index());
    for (const auto &face : cell->face_iterators())
      if (face->at_boundary())
        boundaries.insert(face->boundary_id());
  }
  CHECK(boundaries == std::set<unsigned int>{0, 1, 2, 3});
  CHECK(branches == std::set<unsigned int>{0, 1, 2});
}

void grow(const Skeleton &seedling)
{
  GrowingPlant plant(seedling, MeshOptions());
  const MeshIndex n_cells_before = plant.mesh().n_cells();
  const NodeId tip = plant.extend_tip(3, {20, 0, 44}, 1);
  plant.set_radius(tip, 0.75);
  const NodeId middle = plant.split_edge(2, 0.5);
  plant.remove_branch(plant.add_branch(middle, {0, -10, 14}, 0.5));
  plant.add_branch(middle, {0, 10, 14}, 0.5);
  CHECK(!plant.update().empty() && plant.mesh().n_cells() > n_cells_before);
  CHECK(plant.node(tip).radius == 0.75 && plant.skeleton().nodes.size() == 7);

  PlantMesh mesh(seedling);
  CHECK(!mesh.update(plant.skeleton()).empty());
  mesh.update(seedling, [](double) {});
  CHECK(mesh.skeleton().nodes.size() == 4);
}
} // namespace

int main()
try
{
  fill_options();
  fill_values();
  const Skeleton skeleton = write_and_read();
  double done = 0;
  const PlantMesh mesh(skeleton, {}, PlantMesh::Progress([&](double share) { done = share; }));
  CHECK(done > 0);
  inspect(mesh);
  triangulate(mesh);
  grow(skeleton);
  return n_failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
catch (const std::exception &error)
{
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
