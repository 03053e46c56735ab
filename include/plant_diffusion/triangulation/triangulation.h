#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

namespace dealii
{
template <int dim, int spacedim>
class Triangulation;
}

namespace plant_diffusion
{
/// Fills an empty serial or p4est triangulation with the whole mesh, whose numbers its cells and
/// vertices keep. Boundary ids are the values of `Boundary`, and material ids those of `Material`.
/// A cell's user index is its branch. Cells are turned so that neighbours agree on the direction of
/// their edges, as p4est and elements of higher degree need.
void make_triangulation(const PlantMesh &mesh, dealii::Triangulation<3, 3> &triangulation);
} // namespace plant_diffusion
