#include "base/folder.h"
#include "support/plants.h"

#include "output/exports/exports.h"
#include "output/mesh_files.h"
#include "output/report/run_report.h"
#include "output/report/sweep_report.h"
#include "output/surface.h"
#include "output/vtu.h"

#include <map>
#include <sstream>

namespace plant_diffusion
{
namespace
{
using Output = InFolder;

/// Several pieces' worth of cells, in map coordinates.
const PlantMesh &tree()
{
  static const PlantMesh mesh = []
  {
    MeshOptions options;
    options.grid.n_circumferential_vertices = 32;
    options.grid.axial_spacing = 0.004;
    return PlantMesh(synthetic::placed(synthetic::forked_tree(3), 0.001, {5e5, 5e6, 0}), options);
  }();
  return mesh;
}

template <typename T>
std::vector<T> vtu_array(const std::string &file, const std::string &name)
{
  const std::size_t attribute = file.find("offset=\"", file.find("Name=\"" + name + '"'));
  const std::size_t start = file.find("\n_") + 2 + std::stoull(file.substr(attribute + 8, 20));
  std::uint64_t size = 0;
  file.copy(reinterpret_cast<char *>(&size), sizeof(size), start);
  std::vector<T> values(size / sizeof(T));
  file.copy(reinterpret_cast<char *>(values.data()), size, start + sizeof(size));
  return values;
}

/// The number of edges that are not run through equally often in both directions.
template <typename Faces>
int n_open_edges(const Faces &faces)
{
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
  for (const auto &face : faces)
    for (std::size_t i = 0; i < face.size(); ++i)
    {
      const std::uint32_t a = face[i], b = face[(i + 1) % face.size()];
      balance[std::minmax(a, b)] += a < b ? 1 : -1;
    }
  return std::count_if(balance.begin(), balance.end(),
                       [](const auto &edge) { return edge.second != 0; });
}

double enclosed_volume(const SurfaceSample &sample)
{
  const auto point = [&](std::uint32_t v) -> Vector3
  { return Vector3(sample.vertices[v].position.data()) - tree().skeleton().nodes[0].position; };
  double volume = 0;
  for (const auto &[a, b, c] : sample.triangles)
    volume += point(a).dot(cross(point(b), point(c))) / 6;
  return volume;
}

TEST_F(Output, MeshVtuWrittenInPiecesIsTheWholeMesh)
{
  int n_pieces = 0;
  for_each_piece(tree(), {0, tree().n_cells()}, [&](const MeshPiece &) { ++n_pieces; });
  ASSERT_GE(n_pieces, 3);
  std::vector<int> stage_of_node;
  for (const SkeletonNode &node : tree().skeleton().nodes)
    stage_of_node.push_back(node.parent < 0 ? 0 : stage_of_node[node.parent] + 1);
  write_mesh_vtu(folder / "mesh.vtu", tree(), stage_of_node);

  const MeshPiece whole = tree().evaluate();
  std::vector<double> points, quality;
  std::vector<std::int32_t> connectivity, ends, stages;
  std::vector<NodeId> nodes;
  for (const MeshVertex &vertex : whole.vertices)
    points.insert(points.end(), vertex.position.data(), vertex.position.data() + 3);
  for (const MeshCell &cell : whole.cells)
  {
    connectivity.insert(connectivity.end(), cell.vertices.begin(), cell.vertices.end());
    ends.push_back(connectivity.size());
    quality.push_back(scaled_jacobian(whole.corners(cell)));
    stages.push_back(stage_of_node[cell.node]);
    nodes.push_back(tree().skeleton().nodes[cell.node].id);
  }
  const std::string file = content("mesh.vtu");
  EXPECT_EQ(vtu_array<double>(file, "Points"), points);
  EXPECT_EQ(vtu_array<std::int32_t>(file, "connectivity"), connectivity);
  EXPECT_EQ(vtu_array<std::int32_t>(file, "offsets"), ends);
  EXPECT_EQ(vtu_array<double>(file, "scaled_jacobian"), quality);
  EXPECT_EQ(vtu_array<std::int32_t>(file, "stage"), stages);
  EXPECT_EQ(vtu_array<NodeId>(file, "node"), nodes);
  EXPECT_EQ(vtu_array<std::uint8_t>(file, "valid"), std::vector<std::uint8_t>(ends.size(), 1));
}

TEST_F(Output, CloudCarriesItsErrors)
{
  write_cloud_vtu(folder / "cloud.vtu", {{1, 2, 3}, {4, 5, 6}}, {0.1, 0.2});
  const std::string file = content("cloud.vtu");
  EXPECT_EQ(vtu_array<double>(file, "Points"), (std::vector<double>{1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(vtu_array<double>(file, "error"), (std::vector{0.1, 0.2}));
  EXPECT_EQ(vtu_array<std::int32_t>(file, "connectivity"), (std::vector{0, 1}));

  EXPECT_THROW(write_cloud_vtu(folder / "short.vtu", {{1, 2, 3}}, {}), std::logic_error);
  EXPECT_FALSE(std::filesystem::exists(folder / "short.vtu"));
}

TEST_F(Output, RepairsAreRows)
{
  write_repairs_csv(folder / "repairs.csv", {{-7, {500000.125, 0, -1}, "merged_nodes", 0.25}});
  EXPECT_EQ(content("repairs.csv"), "node,x,y,z,kind,size\n-7,500000.125,0,-1,merged_nodes,0.25\n");
}

TEST_F(Output, AbaqusNumbersFitTheirFields)
{
  Skeleton skeleton =
      synthetic::placed(synthetic::polyline({{0, 0, 0}, {1, 2, 9}}), 1e-5, {0, 0, 0});
  skeleton.source = "a\n*STEP.swc";
  const PlantMesh mesh(skeleton);
  write_exports(folder, mesh, {{ExportFormat::inp}});
  std::istringstream in(content("mesh.inp"));
  std::string line, field;
  std::getline(in, line);
  EXPECT_EQ(line, "** plant_diffusion mesh of a *STEP.swc");
  std::getline(in, line);
  for (const MeshVertex &vertex : mesh.evaluate().vertices)
  {
    in >> field;
    for (int d = 0; d < 3; ++d)
    {
      in >> field;
      const double value = vertex.position[d];
      EXPECT_NEAR(std::stod(field.substr(0, 20)), value, 1e-13 * std::abs(value));
    }
  }
}

TEST(Surface, IsClosedAcrossPieces)
{
  std::vector<std::array<std::uint32_t, 4>> quads;
  for (const BoundaryFace &face : boundary_surface(tree()).faces)
    quads.push_back(face.vertices);
  EXPECT_EQ(quads.size(), boundary_faces(tree().evaluate()).size());
  EXPECT_EQ(n_open_edges(quads), 0);
}

TEST(SurfaceSample, ThinningKeepsTheShapeAndTheWorstCell)
{
  const MeshPiece whole = tree().evaluate();
  const SurfaceSample full = sample_surface(whole, tree().n_cells(), {}, 10'000'000);
  const SurfaceSample thin = sample_surface(whole, tree().n_cells(), {}, 4000);
  EXPECT_GT(full.triangles.size(), 30000U);
  EXPECT_LT(thin.triangles.size(), 8000U);
  EXPECT_EQ(n_open_edges(thin.triangles), 0);
  // An octagon has 90% of its circle's area.
  EXPECT_NEAR(enclosed_volume(thin) / enclosed_volume(full), 0.93, 0.07);
  float least = 1;
  for (const SurfaceSample::Vertex &vertex : thin.vertices)
    least = std::min(least, vertex.quality);
  EXPECT_FLOAT_EQ(least, assess(tree(), {0, tree().n_cells()}).min);
}

TEST(SurfaceSample, SharesOfRanksMergeWithTheirValues)
{
  SurfaceSample merged = SurfaceSample::from_bytes(sample_surface(tree(), {0, 0}).to_bytes());
  for (unsigned int rank = 0; rank < 2; ++rank)
  {
    const CellRange share = tree().share(rank, 2);
    const MeshPiece piece = tree().evaluate(share);
    std::vector<std::vector<double>> coordinates(3);
    for (const MeshVertex &vertex : piece.vertices)
      for (int d = 0; d < 3; ++d)
        coordinates[d].push_back(vertex.position[d]);
    merged.append(SurfaceSample::from_bytes(sample_surface(tree(), share, coordinates).to_bytes()));
  }
  for (std::size_t v = 0; v < merged.vertices.size(); ++v)
    for (int d = 0; d < 3; ++d)
      ASSERT_EQ(merged.fields.at(d).at(v), float(merged.vertices[v].position[d]));
  EXPECT_NEAR(enclosed_volume(merged) / enclosed_volume(sample_surface(tree())), 1, 0.02);
}

TEST_F(Output, ReportsKeepEveryNameText)
{
  const std::string name = "<b>\"bean\"</b>";
  RunReport run;
  run.title = run.error = name;
  run.facts = run.figures = {{name, name}};
  run.files = {name};
  run.repairs = run.overlaps = {{1, Vector3::Zero(), name, 1}};
  write_run_report(folder / "run.html", run);
  write_sweep_report(folder / "sweep.html",
                     {name, {name}, {name}, {{name, name, {name}, name, name, {1}}}});
  for (const char *page : {"run.html", "sweep.html"})
  {
    EXPECT_EQ(content(page).find("<b>"), std::string::npos);
    EXPECT_EQ(content(page).find("\"bean"), std::string::npos);
    EXPECT_NE(content(page).find("&#60;b&#62;&#34;bean"), std::string::npos);
  }
}
} // namespace
} // namespace plant_diffusion
