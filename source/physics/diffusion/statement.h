#pragma once

#include "physics/diffusion/settings.h"
#include "physics/physics.h"

namespace plant_diffusion::diffusion
{
/// The equation and its conditions, in words and in the user's expressions.
std::vector<std::string> statement_of(const Settings &settings);

/// The keys that have no part in that.
std::vector<UnusedKey> unused_keys_of(const Settings &settings);
} // namespace plant_diffusion::diffusion
