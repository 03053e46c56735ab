#pragma once

#include "model/part.h"
#include "model/plan/plan.h"

namespace plant_diffusion::model
{
/// The least section of a lateral's collar, as a share of what it should be: the lateral's own, or
/// the host's where that is thinner.
double collar_neck(const SectionLayout &layout, const Part &part, const Tube &tube,
                   const PartAxis &lateral, const PartAxis &host);
} // namespace plant_diffusion::model
