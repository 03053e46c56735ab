#pragma once

#include "model/build/coarse_mesh.h"

#include <vector>

namespace plant_diffusion::model
{
/// For each tube, whether it is a grafted lateral that runs into another tube near its base.
std::vector<bool> find_collisions(const SectionLayout &layout, const Part &part,
                                  const CoarseMesh &mesh);
} // namespace plant_diffusion::model
