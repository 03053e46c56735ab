#include <plant_diffusion/triangulation/triangulation.h>

#include "fem/domain/coarse_cells.h"
#include "fem/domain/geometry.h"
#include "fem/options.h"

namespace plant_diffusion
{
void make_triangulation(const PlantMesh &mesh, dealii::Triangulation<3> &triangulation)
{
  fem::create_from_whole(mesh.evaluate(), Vector3::Zero(), triangulation);
}

PlantMapping make_mapping(const PlantMesh &mesh, dealii::Triangulation<3> &triangulation,
                          unsigned int degree)
{
  AssertThrow(degree >= 1 && degree <= fem::max_degree,
              dealii::ExcMessage("The degree of a plant's mapping must be from 1 to " +
                                 std::to_string(fem::max_degree) + '.'));
  const MeshPiece whole = mesh.evaluate();
  AssertThrow(fem::is_made_from(triangulation, whole),
              dealii::ExcMessage("The triangulation is not the one that make_triangulation gives "
                                 "for this mesh, or it has been moved."));
  return fem::follow_splines(mesh, whole, Vector3::Zero(), degree, triangulation);
}
} // namespace plant_diffusion
