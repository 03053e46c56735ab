#pragma once

#include "model/build/part_volumes.h"

namespace plant_diffusion::model
{
/// Cuts the tubes into sections, glues them by index and numbers the vertices and cells.
Part assemble_part(const PartPlan &plan, const PartVolumes &volumes, const BuildSettings &settings);
} // namespace plant_diffusion::model
