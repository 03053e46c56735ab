#pragma once

#include "app/settings/settings.h"

namespace plant_diffusion::app
{
/// Declares every key, bound to its field and with that field's value as its default.
void bind_keys(ParameterTable &table, Settings &settings);
} // namespace plant_diffusion::app
