#pragma once

#include "app/settings/settings.h"
#include "growth/growth_plan.h"
#include "runtime/log.h"

namespace plant_diffusion::app
{
/// Throws `InputError` for settings that do not suit the stages of growth.
GrowthPlan plan_stages(const Skeleton &skeleton, const Settings &settings, Log &log);
} // namespace plant_diffusion::app
