#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/grid/tria_description.h>

#include <memory>
#include <vector>

namespace plant_diffusion::fem
{
// The unrefined cells and vertices of these triangulations are those of the piece, in its order.
// Their coordinates are relative to `origin`.

std::vector<dealii::Point<3>> points_of(const MeshPiece &piece, const Vector3 &origin);
std::vector<dealii::CellData<3>> cells_of(const MeshPiece &piece);

/// Sets the boundary ids of the unrefined cells, and their branches as user indices.
void set_labels(const MeshPiece &piece, dealii::Triangulation<3> &triangulation);

/// Fills a serial or p4est triangulation with the whole mesh. Cells are turned so that neighbours
/// agree on the direction of their edges, as p4est needs.
void create_from_whole(const MeshPiece &whole, const Vector3 &origin,
                       dealii::Triangulation<3> &triangulation);

/// Whether the unrefined cells are those that `create_from_whole` gives with the origin at 0.
bool is_made_from(const dealii::Triangulation<3> &triangulation, const MeshPiece &whole);

/// `piece` is this rank's share of the mesh with its ghosts. Collective.
std::unique_ptr<dealii::parallel::TriangulationBase<3>>
make_fully_distributed(const PlantMesh &mesh, const MeshPiece &piece, const Vector3 &origin,
                       MPI_Comm communicator);
} // namespace plant_diffusion::fem
