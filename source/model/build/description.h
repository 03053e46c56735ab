#pragma once

#include "model/build/part_volumes.h"

namespace plant_diffusion::model
{
/// Adds where the skeleton's nodes lie, and how the part departs from them.
void describe_part(const PartPlan &plan, const PartVolumes &volumes, const SectionLayout &layout,
                   Part &part);
} // namespace plant_diffusion::model
