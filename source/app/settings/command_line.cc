#include "app/settings/command_line.h"

#include "base/text.h"

#include <cmath>
#include <map>

namespace plant_diffusion::app
{
namespace
{
const char *const see_help = "The option --help shows the usage.";

Assignment parse_assignment(const std::string &text, const Place &place)
{
  const std::size_t equals = text.find('=');
  if (equals == text.npos)
    throw InputError(place, "--set " + in_quotes(text) + " has no \"=\"",
                     "Write --set \"Subsection/Key=value\", with the quotes.");
  return {unquoted(text.substr(0, equals)), unquoted(text.substr(equals + 1)), place, {}};
}

std::size_t parse_case(const std::string &text, const Place &place)
{
  // A double holds every whole number up to here.
  constexpr double max_number = 1e15;
  const double number = parse_number(text).value_or(0);
  if (!(number >= 1 && number <= max_number) || number != std::floor(number))
    throw InputError(place, "--case cannot be " + in_quotes(text),
                     "Give the number of a case, counted from 1; --list-cases shows them.");
  return static_cast<std::size_t>(number);
}
} // namespace

CommandLine parse_command_line(const std::vector<std::string> &arguments)
{
  const std::map<std::string, Action> actions{{"--validate", Action::validate},
                                              {"--list-cases", Action::list_cases},
                                              {"--print-parameters", Action::print_parameters},
                                              {"--print-reference", Action::print_reference},
                                              {"--help", Action::help},
                                              {"-h", Action::help},
                                              {"--version", Action::version}};
  CommandLine command;
  for (std::size_t i = 0; i < arguments.size(); ++i)
  {
    const std::string &argument = arguments[i];
    const Place place{command_line_source, i + 1};
    const std::string option = argument.substr(0, argument.find('='));
    const auto value = [&]
    {
      if (option != argument)
        return argument.substr(option.size() + 1);
      if (++i == arguments.size())
        throw InputError(place, option + " lacks its value", see_help);
      return arguments[i];
    };

    if (const auto action = actions.find(argument); action != actions.end())
      command.action = std::max(command.action, action->second);
    else if (argument == "--mesh-only")
      command.mesh_only = true;
    else if (option == "--set")
      command.assignments.push_back(parse_assignment(value(), place));
    else if (option == "--case")
      command.only_case = parse_case(value(), place);
    else if (starts_with(argument, "-"))
      throw InputError(place, "there is no option " + in_quotes(argument), see_help);
    else if (command.parameter_file.empty())
      command.parameter_file = argument;
    else
      throw InputError(place, in_quotes(argument) + " would be a second parameter file",
                       "Give one file, and put quotes around an argument with spaces.");
  }
  if (command.action <= Action::list_cases && command.parameter_file.empty() &&
      command.assignments.empty())
    throw InputError({command_line_source}, "no parameter file is given", see_help);
  return command;
}

std::string usage()
{
  return R"(Usage: [mpirun -n RANKS] plant_diffusion [options] params.prm

Meshes a plant's skeleton or scan with hexahedra, and solves a diffusion problem in it.

Options, before or after the file:
  --mesh-only                   write and check the mesh, and do not solve
  --validate                    check settings, input, mesh and memory; write nothing
  --set "Subsection/Key=value"  override a setting; may be repeated
  --print-parameters            print every setting with its value and meaning
  --print-reference             print the same as a page of the manual
  --list-cases                  print a line for each case of a sweep
  --case K                      run only case K of a sweep, counted from 1
  --version                     print the version
  --help                        print this text

Exit status: 0 done, 1 internal error, 2 bad input, 3 invalid mesh, 4 not converged.
)";
}
} // namespace plant_diffusion::app
