#include "app/settings/request.h"

#include "app/settings/keys.h"
#include "app/sweep/alternatives.h"

#include <algorithm>

namespace plant_diffusion::app
{
namespace
{
/// The parameter file's assignments and then the command line's, each key once and as declared.
std::vector<Assignment> read_assignments(const CommandLine &command, const ParameterTable &table,
                                         Request &request)
{
  ParameterFile file;
  if (!command.parameter_file.empty())
    file = read_parameter_file(command.parameter_file);
  for (const Subsection &subsection : file.subsections)
    table.check(subsection);
  request.warnings = file.warnings;
  request.as_given = file.text;
  for (const Assignment &assignment : command.assignments)
  {
    file.assignments.push_back(assignment);
    request.as_given +=
        "\n# From the command line:\nset " + assignment.key + " = " + assignment.value + '\n';
  }

  std::vector<Assignment> result;
  for (Assignment &assignment : file.assignments)
  {
    assignment.key = table.find(assignment.key, assignment.place).key();
    const Assignment *earlier = find_assignment(result, assignment.key);
    if (earlier && earlier->place.file == assignment.place.file &&
        earlier->value != assignment.value)
      request.warnings.push_back(assignment.place.file + ':' +
                                 std::to_string(assignment.place.line) + ": " + assignment.key +
                                 " is set again, and this value holds");
    override_with(result, assignment);
  }

  const Assignment *directory = find_assignment(result, "Output/Directory");
  if (!directory)
    result.push_back({"Output/Directory",
                      OutputOptions().directory,
                      {request.source},
                      std::filesystem::path(command.parameter_file).parent_path()});
  else if (directory->value.empty())
    throw InputError(directory->place, "Output/Directory is empty",
                     "Name a folder for the results, or remove this setting.");
  return result;
}

/// Where the cases of a sweep are found, run and kept is the same for all of them.
bool is_fixed(const std::string &key)
{
  return key == "Output/Directory" || key == "Limits/Cases" || key.rfind("Sweep/", 0) == 0;
}

InputError cannot_vary(const Assignment &assignment)
{
  return {assignment.place, assignment.key + " cannot vary in a sweep",
          "Give it one value. Each case gets a folder of its own in the output directory."};
}
} // namespace

std::filesystem::path Request::folder_of(const Case &one) const
{
  return std::filesystem::path(shared.output.directory) / one.name;
}

Settings Request::settings_of(const Case &one) const
{
  std::vector<Assignment> all = shared_assignments;
  all.insert(all.end(), one.assignments.begin(), one.assignments.end());
  all.push_back({"Output/Directory", folder_of(one).string(), {source}, {}});
  all.push_back({"Sweep/Table", "", {source}, {}});
  return make_settings(all, source);
}

Request read_request(const CommandLine &command)
{
  Settings defaults;
  ParameterTable table;
  bind_keys(table, defaults);

  Request request;
  request.source = command.parameter_file.empty() ? command_line_source : command.parameter_file;
  request.mesh_only = command.mesh_only;
  std::vector<Assignment> fixed, varied;
  for (const Assignment &assignment : read_assignments(command, table, request))
    if (!is_fixed(assignment.key))
      varied.push_back(assignment);
    else if (assignment.value.find('|') != std::string::npos)
      throw cannot_vary(assignment);
    else
      fixed.push_back(assignment);

  const Settings frame = make_settings(fixed, request.source);
  request.shared_assignments = fixed;
  std::vector<Assignment> with_alternatives;
  for (const Assignment &assignment : varied)
  {
    const bool is_path =
        table.find(assignment.key, assignment.place).rule.kind == ValueRule::Kind::path;
    const bool is_plain = !find_alternatives(assignment, is_path, frame.sweep.max_cases);
    (is_plain ? request.shared_assignments : with_alternatives).push_back(assignment);
  }
  request.shared = make_settings(request.shared_assignments, request.source);
  if (with_alternatives.empty() && frame.sweep.table_file.empty())
    return request;

  request.cases = make_cases(with_alternatives, command.assignments, frame.sweep, table);
  for (const Case &one : request.cases)
    for (const Assignment &assignment : one.assignments)
    {
      if (is_fixed(assignment.key))
        throw cannot_vary(assignment);
      if (!std::count(request.varied_keys.begin(), request.varied_keys.end(), assignment.key))
        request.varied_keys.push_back(assignment.key);
    }
  return request;
}
} // namespace plant_diffusion::app
