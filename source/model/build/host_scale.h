#pragma once

#include "model/build/centerline.h"
#include "model/build/crowding.h"

namespace plant_diffusion::model
{
/// `make_room`, with all lengths measured in the host's radius at each place. A patch that a crowd
/// pushes off a knot then shrinks with its host, where it would else be many times longer than
/// wide.
PatchLayout make_room_to_scale(const Centerline &host, std::vector<PatchRequest> requests,
                               const RequestAt &request_at, const HostSpan &span,
                               const SectionLayout &layout);
} // namespace plant_diffusion::model
