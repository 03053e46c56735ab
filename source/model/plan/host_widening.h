#pragma once

#include "model/plan/fork_plan.h"

#include <vector>

namespace plant_diffusion::model
{
/// All that flows into a lateral passes through its host, from where the lateral starts to where it
/// comes out. Makes each host as thick as the lateral there. No arc length changes.
void widen_hosts(std::vector<Axis> &axes, const std::vector<std::vector<Fork>> &forks,
                 std::vector<Repair> &repairs);
} // namespace plant_diffusion::model
