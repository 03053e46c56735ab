#pragma once

#include "model/build/centerline.h"
#include "model/build/crowding.h"

namespace plant_diffusion::model
{
/// `lay_out_crowds` for requests and rows in the host's parameter. It measures all lengths in the
/// host's radius at each place, so a patch that a crowd pushes off a knot shrinks with its host,
/// where it would else be many times longer than wide.
PatchLayout lay_out_to_scale(const Centerline &host, std::vector<PatchRequest> requests,
                             const RequestAt &request_at, int start_grade, bool may_be_refined,
                             const SectionLayout &layout);
} // namespace plant_diffusion::model
