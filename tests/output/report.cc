#include "base/folder.h"
#include "output/shapes.h"

#include "output/report/run_report.h"
#include "output/report/sweep_report.h"

namespace plant_diffusion
{
namespace
{
using Report = InFolder;

double enclosed_volume(const SurfaceSample &sample)
{
  const auto point = [&](std::uint32_t v) -> Vector3
  { return Vector3(sample.vertices[v].position.data()) - tree().skeleton().nodes[0].position; };
  double volume = 0;
  for (const auto &[a, b, c] : sample.triangles)
    volume += point(a).dot(cross(point(b), point(c))) / 6;
  return volume;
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

TEST_F(Report, KeepsEveryNameText)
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
