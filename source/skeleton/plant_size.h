#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

namespace plant_diffusion
{
/// The traits of a plant whose edges are solid cones, in the skeleton's unit.
struct PlantSize
{
  double length = 0, volume = 0;
  /// Of the cones' sides.
  double surface = 0;
  /// From the lowest node to the highest.
  double height = 0;
  std::size_t n_tips = 0;
};

PlantSize measure_plant(const Skeleton &skeleton, const Vector3 &up);
} // namespace plant_diffusion
