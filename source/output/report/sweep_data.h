#pragma once

#include "output/report/sweep_notes.h"

#include <string>
#include <vector>

namespace plant_diffusion::html
{
/// A script that defines `sweep` for sweep_cases.js. The page builds its table from that, a few
/// rows at a time, since a browser is slow to lay out thousands.
std::string sweep_data(const SweepReport &report, const std::vector<SweepNote> &notes);
} // namespace plant_diffusion::html
