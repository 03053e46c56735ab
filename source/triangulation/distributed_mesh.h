#pragma once

#include "triangulation/space.h"
#include <plant_diffusion/mesh/plant_mesh.h>

#include <memory>
#include <vector>

namespace plant_diffusion
{
/// The deal.II triangulation of a plant, spread over ranks. Every function is collective.
class DistributedMesh
{
public:
  /// Each rank evaluates only its share of the cells and their ghosts. It cannot be refined.
  static DistributedMesh fully_distributed(const PlantMesh &mesh, MPI_Comm communicator);
  /// Each rank holds all unrefined cells, and p4est shares out the refined ones. Throws
  /// `InputError` on all ranks if the cells cannot be oriented alike.
  static DistributedMesh forest(const PlantMesh &mesh, int n_refinements, MPI_Comm communicator);

  /// Refines a forest; `flags` follow the cells of `make_space`.
  void refine(const std::vector<bool> &flags);

  Space make_space(int degree) const;

  /// How many unrefined cells are divided by straight lines; see `place_vertices`.
  std::size_t n_straight_cells() const;

private:
  struct Data;
  explicit DistributedMesh(std::shared_ptr<Data> data) : data(std::move(data)) {}
  std::shared_ptr<Data> data;
};
} // namespace plant_diffusion
