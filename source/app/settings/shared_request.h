#pragma once

#include "app/settings/request.h"
#include "runtime/team.h"

namespace plant_diffusion::app
{
/// The leader reads the request and sends it to the others, who might otherwise find other files
/// for a wildcard, or a table that has changed. Collective.
Request read_shared_request(const CommandLine &command, const Team &world);
} // namespace plant_diffusion::app
