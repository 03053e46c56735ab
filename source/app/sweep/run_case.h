#pragma once

#include "app/pipeline.h"

#include <functional>

namespace plant_diffusion::app
{
/// How the run of a case ended. All ranks of its team have `end`, and the leader the summary.
struct CaseOutcome
{
  enum class End
  {
    /// Well or not, as the summary says.
    finished,
    /// It has changed nothing, and waits for a larger team.
    too_large,
    /// Another run is writing to its folder, where this one has changed nothing.
    busy,
    full_disk
  };

  End end = End::finished;
  Summary summary;
};

/// Runs a case in its folder, and notes a failure there. If only some ranks of the team fail, so
/// that the program must end, those call `before_abort` first. Collective.
CaseOutcome run_case(const Request &request, const Case &one, const Team &team, RunOptions options,
                     const std::function<void(const CaseOutcome &)> &before_abort);

/// Gives a sweep's log the end of a case, with its warnings and its error.
void log_outcome(const Request &request, std::size_t k, const CaseOutcome &outcome, Log &log);
} // namespace plant_diffusion::app
