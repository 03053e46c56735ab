#pragma once

#include "model/plan/axes.h"
#include "model/plan/emergence.h"

#include <vector>

namespace plant_diffusion::model
{
/// The contacts of a companion with one host.
using Stretch = std::vector<Contact>;

/// Gives each section of a host the area and the centroid of its union with the companions that
/// stand out of it. All arc lengths on the host follow.
void merge_sections(std::vector<Axis> &axes, int host, std::vector<Stretch> stretches);
} // namespace plant_diffusion::model
