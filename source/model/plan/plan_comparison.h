#pragma once

#include "model/plan/plan.h"

#include <cstddef>

namespace plant_diffusion::model
{
/// Equal for plans that give the same part.
std::size_t hash_plan(const PartPlan &plan);

/// Whether two plans agree up to rounding, wherever they are in their plants.
bool give_same_part(const PartPlan &a, const PartPlan &b);
} // namespace plant_diffusion::model
