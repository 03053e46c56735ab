#pragma once

#include "formats/draft/skeleton_draft.h"

namespace plant_diffusion::formats
{
/// The steps that all formats end with: choosing the plant and the root, sorting, scaling and
/// filling in radii.
SkeletonFile finish(SkeletonDraft &draft);
} // namespace plant_diffusion::formats
