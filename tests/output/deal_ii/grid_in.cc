#include "base/folder.h"
#include "support/plants.h"

#include "output/exports/exports.h"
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
  void check(const PlantMesh &mesh, GmshVersion version) const
  {
    write_exports(folder, mesh, {{ExportFormat::msh}, version});
    dealii::Triangulation<3> triangulation;
    std::ifstream in(folder / "mesh.msh");
    dealii::GridIn<3>(triangulation).read_msh(in);

    const MeshPiece whole = mesh.evaluate();
    ASSERT_EQ(triangulation.n_vertices(), whole.vertices.size());
    for (const MeshVertex &vertex : whole.vertices)
      for (int d = 0; d < 3; ++d)
        ASSERT_EQ(triangulation.get_vertices()[vertex.index][d], vertex.position[d]);

    Counts cells, faces, cells_read, faces_read;
    for (const MeshCell &cell : whole.cells)
      ++cells[cell.material == Material::rind ? 1 : 2];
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
    check(mesh, GmshVersion::v4_1);
    check(mesh, GmshVersion::v2_2);
  }
}
} // namespace
} // namespace plant_diffusion
