#pragma once

#include "cloud/trace/scan.h"

namespace plant_diffusion::cloud
{
/// The spanning tree of points on curves runs nearly straight, and neighbours in space are mostly
/// neighbours in it. That of a surface zigzags, or runs along scan lines side by side.
bool lies_on_curves(const Scan &scan, const Paths &tree);
} // namespace plant_diffusion::cloud
