#pragma once

#include "formats/clouds/las_header.h"

namespace plant_diffusion::formats
{
/// Fails unless the sizes and counts in a LAZ file fit the file and the limits. LASzip takes
/// memory for them unchecked.
void check_laz_layout(const Input &input, const LasHeader &header);
} // namespace plant_diffusion::formats
