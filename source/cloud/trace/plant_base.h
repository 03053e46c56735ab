#pragma once

#include "cloud/trace/scan.h"

namespace plant_diffusion::cloud
{
/// The base of the plant, lowest point first, each point with its height. It reaches about as high
/// as it is wide, so that level sets start across the whole stem even if that is cut aslant.
std::vector<Nearest> find_base(const Scan &scan, const std::vector<int> &plant, const Vector3 &up);
} // namespace plant_diffusion::cloud
