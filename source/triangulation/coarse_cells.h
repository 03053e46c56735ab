#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>
#include <plant_diffusion/triangulation/triangulation.h>

#include <deal.II/grid/tria_description.h>

#include <memory>

namespace plant_diffusion
{
std::vector<dealii::Point<3>> points_of(const MeshPiece &piece);
std::vector<dealii::CellData<3>> cells_of(const MeshPiece &piece);

/// For each corner of a deal.II cell, the same corner of the `MeshCell` that it was made from; both
/// are counted in deal.II's order. Refined cells are turned like their ancestor.
using Turn = std::array<int, 8>;
inline constexpr Turn no_turn = {0, 1, 2, 3, 4, 5, 6, 7};
Turn turn_of(const dealii::CellAccessor<3> &cell, const MeshCell &source);

/// Sets the boundary ids and branches of the unrefined cells, which are those of `piece`.
void label(const MeshPiece &piece, dealii::Triangulation<3, 3> &triangulation, bool is_turned);

/// As `make_triangulation`, from the cells of `PlantMesh::evaluate()`.
void make_triangulation(const MeshPiece &whole, dealii::Triangulation<3, 3> &triangulation);

/// A `parallel::fullydistributed::Triangulation` whose cells and vertices are those of `piece`,
/// which is this rank's share of the mesh with its ghosts. Collective.
std::unique_ptr<dealii::Triangulation<3, 3>>
make_fully_distributed(const PlantMesh &mesh, const MeshPiece &piece, MPI_Comm communicator);
} // namespace plant_diffusion
