#pragma once

#include "output/report/surface_sample.h"

#include <string>
#include <vector>

namespace plant_diffusion::html
{
/// A script that defines `plant` for viewer.js. The viewer has single precision, so lengths are
/// measured from the centre of the surface, in units of its size.
std::string viewer_data(const SurfaceSample &surface, const std::vector<std::string> &field_names,
                        const Vector3 &up, const std::vector<JunctionSummary> &junctions);
} // namespace plant_diffusion::html
