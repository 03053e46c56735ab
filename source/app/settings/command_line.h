#pragma once

#include "parameters/parameter_file.h"

#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// Of several that are asked for, the last in this list is done.
enum class Action
{
  run,
  validate,
  list_cases,
  print_parameters,
  print_reference,
  help,
  version
};

struct CommandLine
{
  Action action = Action::run;
  bool mesh_only = false;
  /// May be empty.
  std::string parameter_file;
  std::vector<Assignment> assignments;
  /// The one case of a sweep to run, counted from 1.
  std::optional<std::size_t> only_case;
};

/// Takes the arguments without the program's name. Throws `InputError`, whose line is the number
/// of the argument.
CommandLine parse_command_line(const std::vector<std::string> &arguments);

std::string usage();

/// The file name in messages about the arguments.
inline const char *const command_line_source = "command line";
} // namespace plant_diffusion::app
