#pragma once

#include "model/build/part_volumes.h"

namespace plant_diffusion::model
{
/// Builds and optimises a part, at higher fallback levels where its cells come out poor.
Part build_part(const PartPlan &plan, const BuildSettings &settings);
} // namespace plant_diffusion::model
