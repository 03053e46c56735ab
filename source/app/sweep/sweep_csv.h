#pragma once

#include "output/report/sweep_report.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// Puts "label." before the heading of each label that another column of sweep.csv has too, such
/// as a "height" that was measured in the field.
void set_labels_apart(std::vector<SweepReportColumn> &columns);

/// The content of sweep.csv.
std::string to_csv(const SweepReport &report);
} // namespace plant_diffusion::app
