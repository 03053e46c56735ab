#pragma once

#include "model/build/centerline.h"
#include "model/build/patch_layout.h"
#include "model/part.h"

#include <vector>

namespace plant_diffusion::model
{
/// The parameters of a tube's sections: its ends, the rows of its patches, and between them as
/// many as the spacing and the turning of the wall ask for, evenly in arc length where it is
/// straight.
std::vector<double> space_sections(const Tube &tube, const Centerline &centerline,
                                   const PatchLayout &patches, const GridOptions &options);

/// The distance between sections on a straight tube.
double straight_spacing(double radius, const GridOptions &options);
} // namespace plant_diffusion::model
