#pragma once

#include "output/report/sweep_report.h"

#include <string>
#include <string_view>
#include <vector>

namespace plant_diffusion::html
{
/// An error or a warning, once for all the cases that have it.
struct SweepNote
{
  /// Lies in the report.
  std::string_view text;
  bool is_error = false;
  /// Positions in `SweepReport::cases`; none for a warning about the whole sweep.
  std::vector<std::size_t> cases;
};

/// The errors, then the sweep's warnings, then those of its cases.
std::vector<SweepNote> collect_notes(const SweepReport &report);

std::string list_of_notes(const std::vector<SweepNote> &notes,
                          const std::vector<SweepReportCase> &cases);
} // namespace plant_diffusion::html
