#include "base/folder.h"
#include "support/plants.h"

#include "output/exports/exports.h"
#include "output/exports/origin.h"
#include "output/exports/precision.h"
#include "output/surface.h"

#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <map>

namespace plant_diffusion
{
namespace
{
using Counts = std::map<int, int>;

class GridIn : public InFolder
{
protected:
  void write_and_read(const PlantMesh &mesh, const ExportOptions &options,
                      dealii::Triangulation<3> &triangulation) const
  {
    write_exports(folder, mesh, options);
    std::ifstream in(folder / "mesh.msh");
    dealii::GridIn<3>(triangulation).read_msh(in);
  }

  void check(const PlantMesh &mesh, const ExportOptions &options) const
  {
    dealii::Triangulation<3> triangulation;
    write_and_read(mesh, options, triangulation);
    const Vector3 origin = export_origin(mesh.skeleton(), options);
    const int rind = options.gmsh_volume_tags == GmshVolumeTags::distinct ? 11 : 1;

    const MeshPiece whole = mesh.evaluate();
    ASSERT_EQ(triangulation.n_vertices(), whole.vertices.size());
    for (const MeshVertex &vertex : whole.vertices)
      for (int d = 0; d < 3; ++d)
        ASSERT_EQ(triangulation.get_vertices()[vertex.index][d], vertex.position[d] - origin[d]);

    Counts cells, faces, cells_read, faces_read;
    for (const MeshCell &cell : whole.cells)
      ++cells[cell.material == Material::rind ? rind : rind + 1];
    for (const BoundaryFace &face : boundary_faces(whole))
      ++faces[face.boundary == Boundary::outer_wall ? 4 : int(face.boundary)];
    for (const auto &cell : triangulation.active_cell_iterators())
    {
      ASSERT_GT(cell->measure(), 0);
      ++cells_read[cell->material_id()];
      for (const auto &face : cell->face_iterators())
        if (face->at_boundary())
          ++faces_read[face->boundary_id()];
    }
    EXPECT_EQ(cells_read, cells);
    EXPECT_EQ(faces_read, faces);
  }
};

TEST_F(GridIn, ReadsForksAndGraftsWithTheirTags)
{
  for (const double inner_radius_ratio : {0.5, 0.0})
  {
    MeshOptions options;
    options.volume.inner_radius_ratio = inner_radius_ratio;
    const PlantMesh mesh(synthetic::stem({{8, 60, 0, 0.25}, {18, 70, 120, 0.9}}), options);
    for (const GmshVersion version : {GmshVersion::v4_1, GmshVersion::v2_2})
      for (const GmshVolumeTags tags : {GmshVolumeTags::shared, GmshVolumeTags::distinct})
        check(mesh, {{ExportFormat::msh}, version, tags});
  }
}

/// Stems of 1 cm radius, in metres.
PlantMesh plant_at(const Vector3 &position)
{
  return PlantMesh(synthetic::placed(synthetic::stem({{8, 60, 0, 0.25}}), 0.01, position));
}

const Vector3 map_position(512345.678, 5412345.678, 312.5);

TEST_F(GridIn, ReadsAPlantAtMapCoordinatesFromTheAutomaticOrigin)
{
  const PlantMesh mesh = plant_at(map_position);
  for (const GmshVersion version : {GmshVersion::v4_1, GmshVersion::v2_2})
  {
    ExportOptions options{{ExportFormat::msh}, version};
    options.has_automatic_origin = true;
    check(mesh, options);
  }
}

TEST_F(GridIn, ReadsAllThatGetsNoWarning)
{
  const PlantMesh mesh = plant_at(map_position);
  ExportOptions options{{ExportFormat::msh}};
  Vector3 distance = map_position;
  ASSERT_FALSE(keeps_volumes_in_deal_ii(mesh, options.origin));
  while (!keeps_volumes_in_deal_ii(mesh, options.origin))
  {
    distance *= 0.9;
    options.origin = map_position - distance;
  }
  check(mesh, options);
  EXPECT_GT(distance.norm(), 1000);
}
} // namespace
} // namespace plant_diffusion
