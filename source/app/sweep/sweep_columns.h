#pragma once

#include "app/results/summary.h"
#include "app/settings/request.h"
#include "output/report/sweep_report.h"

#include <vector>

namespace plant_diffusion::app
{
/// The labels, the varied keys and the figures of all cases. No two have the same heading.
std::vector<SweepReportColumn> sweep_columns(const Request &request,
                                             const std::vector<CaseRecord> &records);
} // namespace plant_diffusion::app
