#include "support/plants.h"

#include "triangulation/coarse_cells.h"
#include "triangulation/space.h"

#include <deal.II/base/mpi.h>
#include <deal.II/grid/tria.h>
#include <gtest/gtest.h>

namespace plant_diffusion
{
namespace
{
TEST(Triangulation, KeepsTheCellsAndTheirLabelsAtMapCoordinates)
{
  MeshOptions options;
  options.volume.inner_radius_ratio = 0;
  const PlantMesh mesh(synthetic::placed(synthetic::stem({{10, 60, 0, 0.9}, {20, 80, 90, 0.1}}),
                                         1e-3, {5e5, 5e6, 100}),
                       options);
  dealii::Triangulation<3> triangulation;
  make_triangulation(mesh, triangulation);

  const MeshPiece whole = mesh.evaluate();
  ASSERT_EQ(triangulation.n_active_cells(), whole.cells.size());
  ASSERT_EQ(triangulation.n_used_vertices(), whole.vertices.size());
  for (const auto &cell : triangulation.active_cell_iterators())
  {
    const MeshCell &source = whole.cells[cell->index()];
    ASSERT_EQ(cell->user_index(), source.branch);
    ASSERT_EQ(cell->material_id(), static_cast<int>(source.material));
    const Turn turn = turn_of(*cell, source);
    ASSERT_EQ(cell->vertex(3)[1], whole.corners(source)[vtk_corner[turn[3]]].y());
    for (const unsigned int line : cell->line_indices())
      ASSERT_TRUE(cell->line_orientation(line));
    for (const unsigned int face : cell->face_indices())
    {
      Vector3 centre = Vector3::Zero();
      for (int k = 0; k < 4; ++k)
        centre +=
            lattice_point(turn[dealii::GeometryInfo<3>::face_to_cell_vertices(face, k)], 1) / 4;
      int direction = 0;
      (centre - Vector3::Constant(0.5)).cwiseAbs().maxCoeff(&direction);
      const auto found = cell->at_boundary(face)
                             ? static_cast<Boundary>(cell->face(face)->boundary_id())
                             : Boundary::none;
      ASSERT_EQ(found, source.boundary[2 * direction + (centre[direction] == 1)]);
    }
  }
}
} // namespace
} // namespace plant_diffusion

int main(int argc, char **argv)
{
  testing::InitGoogleTest(&argc, argv);
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  return RUN_ALL_TESTS();
}
