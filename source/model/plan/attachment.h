#pragma once

#include "model/plan/axes.h"

#include <vector>

namespace plant_diffusion::model
{
/// Gives each lateral the host that it really leaves: its parent, or a close relative inside which
/// it runs for longer. One that never comes out is dropped.
void attach_axes(std::vector<Axis> &axes, std::vector<Repair> &repairs);

/// Where a lateral leaves its parent in the skeleton, whatever else it runs through.
Attachment attachment_to_parent(const std::vector<Axis> &axes, int lateral);

/// The arc length on its host at which a lateral starts in the skeleton.
double origin_on_host(const std::vector<Axis> &axes, int lateral);
} // namespace plant_diffusion::model
