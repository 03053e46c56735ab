#pragma once

#include "app/results/summary.h"
#include "app/settings/request.h"
#include "runtime/log.h"
#include "runtime/team.h"

#include <limits>
#include <optional>
#include <string>

namespace plant_diffusion::app
{
/// What a sweep adds to the run of a case.
struct CaseOptions
{
  /// Goes into the summary.
  std::string fingerprint;
  /// A plant with more cells to solve is left for a larger team.
  double max_cells = std::numeric_limits<double>::infinity();
};

/// Takes one plant from its files to its results, which replace those in the output folder. Returns
/// nothing, and changes nothing, for a plant beyond `max_cells`. All ranks get the status and the
/// error, and the leader the whole summary. An exception leaves the earlier results as they were.
std::optional<Summary> run_plant(const Request &request, const Settings &settings, const Team &team,
                                 Log &log, const CaseOptions &case_options = {});

/// Checks the settings, the input files and the output folder, and writes nothing.
void validate_plant(const Request &request, const Settings &settings, const Team &team, Log &log);
} // namespace plant_diffusion::app
