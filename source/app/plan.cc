#include "app/plan.h"

#include "app/sweep/alternatives.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
/// The parameter file's assignments and then the command line's, each key once and as declared.
std::vector<Assignment> read_assignments(const CommandLine &command, const ParameterTable &table,
                                         Plan &plan)
{
  ParameterFile file;
  if (!command.parameter_file.empty())
    file = read_parameter_file(command.parameter_file);
  for (const Subsection &subsection : file.subsections)
    table.check(subsection);
  plan.warnings = file.warnings;
  plan.as_given = file.text;
  for (const Assignment &assignment : command.assignments)
  {
    file.assignments.push_back(assignment);
    plan.as_given +=
        "\n# From the command line:\nset " + assignment.key + " = " + assignment.value + '\n';
  }

  std::vector<Assignment> result;
  for (Assignment &assignment : file.assignments)
  {
    assignment.key = table.find(assignment.key, assignment.place).key();
    const Assignment *earlier = find_assignment(result, assignment.key);
    if (earlier && earlier->place.file == assignment.place.file &&
        earlier->value != assignment.value)
      plan.warnings.push_back(assignment.place.file + ':' + std::to_string(assignment.place.line) +
                              ": " + assignment.key + " is set again, and this value holds");
    override_with(result, assignment);
  }

  const Assignment *directory = find_assignment(result, "Output/Directory");
  if (!directory)
    result.push_back({"Output/Directory",
                      OutputOptions().directory,
                      {plan.source},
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

std::filesystem::path Plan::folder_of(const Case &one) const
{
  return std::filesystem::path(shared.output.directory) / one.name;
}

Settings Plan::settings_of(const Case &one) const
{
  std::vector<Assignment> all = shared_assignments;
  all.insert(all.end(), one.assignments.begin(), one.assignments.end());
  all.push_back({"Output/Directory", folder_of(one).string(), {source}, {}});
  all.push_back({"Sweep/Table", "", {source}, {}});
  return make_settings(all, source);
}

Plan make_plan(const CommandLine &command)
{
  Settings defaults;
  ParameterTable table;
  bind_keys(table, defaults);

  Plan plan;
  plan.source = command.parameter_file.empty() ? command_line_source : command.parameter_file;
  plan.mesh_only = command.mesh_only;
  std::vector<Assignment> fixed, varied;
  for (const Assignment &assignment : read_assignments(command, table, plan))
    if (!is_fixed(assignment.key))
      varied.push_back(assignment);
    else if (assignment.value.find('|') != std::string::npos)
      throw cannot_vary(assignment);
    else
      fixed.push_back(assignment);

  const Settings frame = make_settings(fixed, plan.source);
  plan.shared_assignments = fixed;
  std::vector<Assignment> with_alternatives;
  for (const Assignment &assignment : varied)
  {
    const bool is_path =
        table.find(assignment.key, assignment.place).rule.kind == ValueRule::Kind::path;
    const bool is_plain = !find_alternatives(assignment, is_path, frame.sweep.max_cases);
    (is_plain ? plan.shared_assignments : with_alternatives).push_back(assignment);
  }
  plan.shared = make_settings(plan.shared_assignments, plan.source);
  if (with_alternatives.empty() && frame.sweep.table_file.empty())
    return plan;

  plan.cases = make_cases(with_alternatives, command.assignments, frame.sweep, table);
  for (const Case &one : plan.cases)
    for (const Assignment &assignment : one.assignments)
    {
      if (is_fixed(assignment.key))
        throw cannot_vary(assignment);
      if (!std::count(plan.varied_keys.begin(), plan.varied_keys.end(), assignment.key))
        plan.varied_keys.push_back(assignment.key);
    }
  return plan;
}
} // namespace plant_diffusion
