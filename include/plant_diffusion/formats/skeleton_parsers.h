#pragma once

#include <plant_diffusion/formats/draft.h>

namespace plant_diffusion
{
void parse_swc(Draft &draft);
} // namespace plant_diffusion
