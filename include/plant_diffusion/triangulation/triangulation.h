#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria.h>

#include <cstddef>
#include <memory>

namespace plant_diffusion
{
/// Fills an empty serial or p4est triangulation with the whole mesh, whose numbers its cells and
/// vertices keep. Boundary ids are the values of `Boundary`, and material ids those of `Material`.
/// A cell's user index is its branch. Cells are turned so that neighbours agree on the direction of
/// their edges, as p4est needs, wherever the mesh allows it.
void make_triangulation(const PlantMesh &mesh, dealii::Triangulation<3, 3> &triangulation);

struct PlantMapping
{
  /// For the active cells that this rank owns and their ghosts, until the triangulation changes.
  std::unique_ptr<dealii::Mapping<3, 3>> mapping;
  /// The unrefined cells, on all ranks, that are left straight since the splines would spoil them.
  std::size_t n_straight_cells = 0;
};

/// A mapping of degree 1 to 3 that follows the B-spline volumes, for a triangulation that
/// `make_triangulation` has filled. It also moves the vertices that refinement has added onto the
/// volumes, so call it again after each refinement. If the mesh is valid, then so is every mapped
/// cell. Collective on a p4est triangulation.
PlantMapping make_mapping(const PlantMesh &mesh, dealii::Triangulation<3, 3> &triangulation,
                          unsigned int degree);
} // namespace plant_diffusion
