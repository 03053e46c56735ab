#include "app/program.h"

#include "app/pipeline.h"
#include "app/settings/keys.h"
#include "app/settings/shared_request.h"
#include "app/sweep/sweep.h"
#include "base/version.h"

#include <iostream>
#include <numeric>

namespace plant_diffusion::app
{
namespace
{
Cases chosen_cases(const CommandLine &command, const Request &request)
{
  Cases all(request.cases.size());
  std::iota(all.begin(), all.end(), 0);
  if (!command.only_case)
    return all;
  const std::size_t n_cases = std::max<std::size_t>(all.size(), 1);
  if (*command.only_case > n_cases)
    throw InputError({request.source},
                     "there is no case " + std::to_string(*command.only_case) + ", only " +
                         counted(n_cases, "case"),
                     "The option --list-cases shows their numbers.");
  return all.empty() ? all : Cases{*command.only_case - 1};
}

std::string list_of_cases(const Request &request, const Cases &chosen)
{
  std::string list = request.cases.empty() ? "1\t.\n" : "";
  for (const std::size_t k : chosen)
  {
    list += std::to_string(k + 1) + '\t' + request.cases[k].name;
    for (const Assignment &assignment : request.cases[k].assignments)
      list += '\t' + assignment.key + '=' + assignment.value;
    list += '\n';
  }
  return list;
}

/// The output of an action that only prints.
std::string text_for(const CommandLine &command)
{
  if (command.action == Action::help)
    return usage();
  if (command.action == Action::version)
    return version() + '\n';
  if (command.action == Action::print_reference ||
      (command.parameter_file.empty() && command.assignments.empty()))
  {
    Settings defaults;
    ParameterTable table;
    bind_keys(table, defaults);
    return command.action == Action::print_reference ? table.reference() : table.parameter_file();
  }
  const Request request = read_request(command);
  const Cases chosen = chosen_cases(command, request);
  if (command.action == Action::list_cases)
    return list_of_cases(request, chosen);
  return (chosen.empty() ? request.shared : request.settings_of(request.cases[chosen.front()]))
      .as_used;
}

Status print_failure(const Failure &failure, const Team &world)
{
  if (world.leads())
    std::cerr << failure.message + '\n';
  return failure.status;
}

Status status_of(const Summary &summary, const Team &world)
{
  return summary.status == Status::ok ? Status::ok
                                      : print_failure({summary.status, summary.error}, world);
}

Status validate_sweep(const Request &request, const Cases &chosen, const RunOptions &options,
                      const Team &world, Log &log)
{
  world.on_leader([&] { check_sweep_folder(request, chosen); });
  Status first_failure = Status::ok;
  for (const std::size_t k : chosen)
  {
    log.line(request.cases[k].name);
    // A log gives each warning once, and every case is to show its own.
    Log case_log(world.leads());
    Status status = Status::ok;
    const auto validate = [&](const Settings &settings)
    { status = status_of(validate_plant(request, settings, world, case_log, options), world); };
    if (const std::optional<Failure> failure =
            world.attempt([&] { with_settings_of(request, request.cases[k], world, validate); }))
      status = print_failure(*failure, world);
    if (first_failure == Status::ok)
      first_failure = status;
  }
  return first_failure;
}

Status validate(const Request &request, const Cases &chosen, const RunOptions &options,
                const Team &world, Log &log)
{
  const Status status =
      chosen.empty()
          ? status_of(validate_plant(request, request.shared, world, log, options), world)
          : validate_sweep(request, chosen, options, world, log);
  if (status == Status::ok)
    log.line("The settings and the input are valid.");
  return status;
}

Status act(const std::vector<std::string> &arguments, const Team &world)
{
  Log log(world.leads());
  CommandLine command;
  world.on_all([&] { command = parse_command_line(arguments); });
  if (command.action != Action::run && command.action != Action::validate)
  {
    world.on_leader([&] { std::cout << text_for(command) << std::flush; });
    return Status::ok;
  }

  const Request request = read_shared_request(command, world);
  Cases chosen;
  world.on_all([&] { chosen = chosen_cases(command, request); });
  log.line(version() + " on " + counted(world.size(), "rank") + ", " + request.source);
  if (!request.label_headings.empty())
    log.line("These columns are labels and no settings: " + joined(request.label_headings, ", "));
  for (const std::string &warning : request.warnings)
    log.warning(warning);

  const RunOptions options{find_allowance(world)};
  if (command.action == Action::validate)
    return validate(request, chosen, options, world, log);
  if (!request.cases.empty())
    return run_sweep(request, chosen, options.memory, world, log);
  return status_of(run_plant(request, request.shared, world, log, options).value(), world);
}
} // namespace

int run_program(const std::vector<std::string> &arguments)
{
  const Team world(MPI_COMM_WORLD);
  Status status = Status::ok;
  if (const std::optional<Failure> failure = world.attempt([&] { status = act(arguments, world); }))
    status = print_failure(*failure, world);
  return static_cast<int>(status);
}
} // namespace plant_diffusion::app
