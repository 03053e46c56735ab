#pragma once

#include <plant_diffusion/mesh/mesh_piece.h>

namespace plant_diffusion::fem
{
/// What an expression may ask about a point of the plant.
struct Site
{
  /// In the skeleton's coordinates.
  Vector3 position = Vector3::Zero();
  /// The outer radius of the branch there.
  double radius = 1;
  int order = 0;
  Material material = Material::rind;
};
} // namespace plant_diffusion::fem
