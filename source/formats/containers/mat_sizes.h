#pragma once

#include "formats/containers/input.h"

namespace plant_diffusion::formats
{
/// Fails unless the sizes within a MATLAB file of version 5 to 7 agree and keep to the limits.
/// matio trusts them, and returns zeros for data that are cut off.
void check_mat_sizes(const Input &input);
} // namespace plant_diffusion::formats
