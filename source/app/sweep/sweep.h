#pragma once

#include "app/settings/request.h"
#include "runtime/log.h"
#include "runtime/team.h"

#include <vector>

namespace plant_diffusion::app
{
/// Runs those of the cases that are not finished, and writes the table and the report of all.
/// `chosen` holds positions in `request.cases`. Returns the status of the first of them that
/// failed.
Status run_sweep(const Request &request, const std::vector<std::size_t> &chosen, const Team &world,
                 Log &log);
} // namespace plant_diffusion::app
