#pragma once

#include "cloud/radii/rings.h"

namespace plant_diffusion::cloud
{
/// Moves each node one step towards the centre of the circle that fits its ring, keeping the axes
/// smooth, and moves roots and tips out to the ends of their stems.
void center_nodes(Skeleton &skeleton, const Axes &axes, const std::vector<Ring> &rings);
} // namespace plant_diffusion::cloud
