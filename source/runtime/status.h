#pragma once

#include <stdexcept>
#include <string>

namespace plant_diffusion
{
/// How a run ended. The values are the program's exit statuses.
enum class Status
{
  ok = 0,
  /// Our own mistake, or memory that ran out.
  internal_error = 1,
  bad_input = 2,
  invalid_mesh = 3,
  not_converged = 4
};

/// Ends a run that has no results. All ranks of a team throw it alike.
class RunError : public std::runtime_error
{
public:
  RunError(Status status, const std::string &message) : std::runtime_error(message), status(status)
  {
  }

  Status status;
};
} // namespace plant_diffusion
