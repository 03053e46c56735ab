#pragma once

#include "model/build/patch_layout.h"

#include <functional>

namespace plant_diffusion::model
{
/// The request of the lateral with this index, were its patch to have these grades.
using RequestAt = std::function<PatchRequest(int, const PatchGrades &)>;

/// Lays out the patches of a tube, given their requests at grade 0 in its radii. Where thin
/// laterals would be pushed far from their places and narrower patches help, the host gets more
/// lines around.
PatchLayout lay_out_crowds(std::vector<PatchRequest> requests, const RequestAt &request_at,
                           const HostSpan &span, const SectionLayout &layout);
} // namespace plant_diffusion::model
