#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <vector>

namespace plant_diffusion::mesh
{
/// A collar has sections but no volume of its own, so this says what lies between its vertices.
enum class Collars
{
  /// Trilinear cells.
  straight,
  /// Straight lengthwise, but curved around, from the host's wall to the lateral's first section.
  round
};

/// See `PlantMesh::map`, whose collars are straight.
std::vector<Vector3> map_cell(const Model &model, MeshIndex cell,
                              const std::vector<Vector3> &reference_points, Collars collars);
} // namespace plant_diffusion::mesh
