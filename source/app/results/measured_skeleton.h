#pragma once

#include "app/settings/settings.h"

#include <filesystem>

namespace plant_diffusion::app
{
/// Writes SWC that gives this skeleton when it is read with these settings.
void write_measured_skeleton(const std::filesystem::path &folder, Skeleton skeleton,
                             const Settings &settings);
} // namespace plant_diffusion::app
