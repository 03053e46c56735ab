#pragma once

#include "app/results/result_folder.h"
#include "app/results/summary.h"
#include "app/settings/request.h"
#include "app/steps/check_size.h"
#include "runtime/log.h"
#include "runtime/team.h"

#include <functional>
#include <limits>
#include <optional>
#include <string>

namespace plant_diffusion::app
{
/// What a run is given besides its settings. A single run needs only the memory.
struct RunOptions
{
  /// Of all ranks of the program.
  MemoryAllowance memory;
  /// The team's share of those. A plant that needs more of the memory, or has more cells to solve
  /// than `max_cells`, is left for a larger team.
  double share = 1;
  double max_cells = std::numeric_limits<double>::infinity();
  /// Goes into the summary.
  std::string fingerprint = {};
  /// The title of the report; by default the name of the input file.
  std::string name = {};
  /// On the leader: the output folder, if the caller has locked it.
  ResultFolder *folder = nullptr;
};

/// Takes one plant from its files to its results, which replace those in the output folder. Returns
/// nothing, and changes nothing, for a plant that is left for a larger team. All ranks get the
/// status and the error, and the leader the whole summary. An exception leaves the earlier results
/// as they were.
std::optional<Summary> run_plant(const Request &request, const Settings &settings, const Team &team,
                                 Log &log, const RunOptions &options);

/// Takes the same steps up to the solve, and writes nothing. Only a mesh that is invalid fails
/// without an exception.
Summary validate_plant(const Request &request, const Settings &settings, const Team &team, Log &log,
                       const RunOptions &options);

/// Calls `work` with the settings of a case, and has any `InputError` name the case's row.
/// Collective.
void with_settings_of(const Request &request, const Case &one, const Team &team,
                      const std::function<void(const Settings &)> &work);
} // namespace plant_diffusion::app
