#pragma once

#include "app/settings/settings.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// A warning for each key that the user has set, and that the other settings leave without
/// effect. With `mesh_only` the keys of the solve are idle on purpose, and get none.
std::vector<std::string> warnings_of_unused_keys(const Settings &settings, bool mesh_only,
                                                 bool is_in_sweep);
} // namespace plant_diffusion::app
