#pragma once

#include "app/steps/check_size.h"
#include "app/sweep/earlier_results.h"
#include "runtime/log.h"
#include "runtime/team.h"

namespace plant_diffusion::app
{
/// Runs those of the chosen cases that have not succeeded before, and writes the tables of all.
/// Returns the status of the first that failed. Collective.
Status run_sweep(const Request &request, const Cases &chosen, const MemoryAllowance &memory,
                 const Team &world, Log &log);

/// Throws `InputError` if the sweep would be refused for what its output folder holds.
void check_sweep_folder(const Request &request, const Cases &chosen);
} // namespace plant_diffusion::app
