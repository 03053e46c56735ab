#pragma once

#include "model/part.h"
#include "model/plan/plan.h"

namespace plant_diffusion::model
{
/// The area of a section, as a share of what its tube's radius gives on that layout.
double section_share(const SectionLayout &layout, const Part &part, int section);

/// The least section of a lateral's collar, as a share of what it should be: the lateral's own, or
/// the host's where that is thinner.
double collar_neck(const SectionLayout &layout, const Part &part, const Tube &tube,
                   const PartAxis &lateral, const PartAxis &host);
} // namespace plant_diffusion::model
