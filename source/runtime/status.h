#pragma once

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

/// Why a run did not end well.
struct Failure
{
  Status status;
  /// As it is printed, with its remedy.
  std::string message;
  /// Then every later run in that folder would fail too.
  bool is_disk_full = false;
};
} // namespace plant_diffusion
