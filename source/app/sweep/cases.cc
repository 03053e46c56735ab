#include "app/sweep/cases.h"

#include "app/sweep/alternatives.h"
#include "base/text.h"
#include "formats/read_table.h"

#include <algorithm>
#include <cctype>
#include <set>
#include <utility>

namespace plant_diffusion::app
{
namespace
{
/// A case with its values in place of a name, or a row of the table that stands for several.
struct UnnamedCase
{
  std::vector<std::string> name_parts;
  std::vector<Assignment> assignments;
};

bool is_path(const Assignment &assignment, const ParameterTable &table)
{
  return table.find(assignment.key, assignment.place).rule.kind == ValueRule::Kind::path;
}

std::string name_part(const Assignment &assignment, const ParameterTable &table)
{
  return is_path(assignment, table) ? path_of(assignment).stem().string() : assignment.value;
}

const char *const name_column = "name", *const notes_column = "notes";

/// The key of each column, or one of those two.
std::vector<std::string> keys_of(const TableRow &header, const std::string &file,
                                 const ParameterTable &table)
{
  const Place place{file, header.line};
  std::vector<std::string> keys;
  for (const std::string &cell : header.cells)
  {
    const std::string word = plain_name(cell);
    const std::string key =
        word == name_column || word == notes_column ? word : table.find(cell, place).key();
    if (std::count(keys.begin(), keys.end(), key))
      throw InputError(place, "the column " + in_quotes(cell) + " stands twice", "Remove one.");
    keys.push_back(key);
  }
  return keys;
}

std::vector<UnnamedCase> read_rows(const std::string &file, const UnnamedCase &start,
                                   const std::vector<Assignment> &from_command_line,
                                   const ParameterTable &table)
{
  const Table cases = read_table(file);
  if (cases.rows.empty())
    throw InputError({file, cases.header.line}, "the table of cases has no rows",
                     "Add a row for each case below the header.");
  const std::vector<std::string> keys = keys_of(cases.header, file, table);
  std::set<std::string> overridden;
  for (const Assignment &assignment : from_command_line)
    overridden.insert(table.find(assignment.key, assignment.place).key());

  std::vector<UnnamedCase> rows;
  for (const TableRow &row : cases.rows)
  {
    UnnamedCase &one = rows.emplace_back(start);
    std::string name;
    for (std::size_t column = 0; column < keys.size(); ++column)
    {
      const Assignment cell{keys[column],
                            row.cells[column],
                            {file, row.line},
                            std::filesystem::path(file).parent_path()};
      if (cell.key == name_column)
        name = cell.value;
      else if (cell.key != notes_column && !cell.value.empty() && !overridden.count(cell.key))
      {
        override_with(one.assignments, cell);
        if (cell.value.find_first_of("{*?") == std::string::npos)
          one.name_parts.push_back(name_part(cell, table));
      }
    }
    if (!name.empty())
      one.name_parts = {name};
  }
  return rows;
}

/// Appends every combination of a row's alternatives; those of its last key change fastest.
void combine(const UnnamedCase &row, const SweepSettings &options, const ParameterTable &table,
             std::vector<UnnamedCase> &all)
{
  std::vector<UnnamedCase> unnamed{row};
  for (std::size_t k = 0; k < row.assignments.size(); ++k)
  {
    const Assignment &assignment = row.assignments[k];
    const std::optional<Alternatives> alternatives =
        find_alternatives(assignment, is_path(assignment, table), options.max_cases);
    if (!alternatives || alternatives->one_per_case)
      continue;
    if (all.size() + unnamed.size() * alternatives->values.size() > options.max_cases)
      throw too_many_cases(assignment.place, options.max_cases);
    for (const UnnamedCase &shorter : std::exchange(unnamed, {}))
      for (const std::string &value : alternatives->values)
      {
        UnnamedCase &one = unnamed.emplace_back(shorter);
        one.assignments[k].value = value;
        one.name_parts.push_back(name_part(one.assignments[k], table));
      }
  }
  all.insert(all.end(), unnamed.begin(), unnamed.end());
  if (all.size() > options.max_cases)
    throw too_many_cases({options.table_file}, options.max_cases);
}

/// Gives each case its value from double braces. Where nothing else varies they make the cases.
void deal_out(const Assignment &assignment, const SweepSettings &options,
              const ParameterTable &table, std::vector<UnnamedCase> &unnamed)
{
  const std::optional<Alternatives> alternatives =
      find_alternatives(assignment, is_path(assignment, table), options.max_cases);
  if (!alternatives || !alternatives->one_per_case)
    return;
  const std::vector<std::string> &values = alternatives->values;
  if (unnamed.size() == 1)
    unnamed.assign(values.size(), UnnamedCase(unnamed.front()));
  if (unnamed.size() != values.size())
    throw InputError(assignment.place,
                     assignment.key + " lists " + std::to_string(values.size()) +
                         " values in double braces, for " + std::to_string(unnamed.size()) +
                         " cases",
                     "Give one for each case, or use single braces to run all combinations.");
  for (std::size_t k = 0; k < values.size(); ++k)
    for (Assignment &own : unnamed[k].assignments)
      if (own.key == assignment.key && own.value == assignment.value)
      {
        own.value = values[k];
        unnamed[k].name_parts.push_back(name_part(own, table));
      }
}

/// A case keeps its folder when others are added, since the name has its values and not its number.
std::string folder_name(const std::vector<std::string> &parts)
{
  // Well within the 255 bytes of a file name. Stored sweeps are found by these names.
  constexpr std::size_t max_bytes = 80;
  std::string name = "case";
  for (const unsigned char c : '_' + joined(parts, "_"))
  {
    const bool continues_character = (c & 0xc0) == 0x80;
    if (name.size() >= max_bytes && !continues_character)
      break;
    if (std::isalnum(c) || c == '.' || c == '-' || c >= 0x80)
      name += c;
    else if (name.back() != '_')
      name += '_';
  }
  return name;
}
} // namespace

std::vector<Case> make_cases(const std::vector<Assignment> &with_alternatives,
                             const std::vector<Assignment> &from_command_line,
                             const SweepSettings &options, const ParameterTable &table)
{
  const UnnamedCase start{{}, with_alternatives};
  std::vector<UnnamedCase> unnamed;
  for (const UnnamedCase &row :
       options.table_file.empty() ? std::vector{start}
                                  : read_rows(options.table_file, start, from_command_line, table))
    combine(row, options, table, unnamed);
  for (const Assignment &assignment : with_alternatives)
    deal_out(assignment, options, table, unnamed);

  std::vector<Case> cases;
  std::set<std::string> taken;
  for (const UnnamedCase &one : unnamed)
  {
    const std::string stem = folder_name(one.name_parts);
    std::string name = stem;
    // Some file systems do not tell letter cases apart.
    for (int copy = 2; !taken.insert(to_lower(name)).second; ++copy)
      name = stem + '+' + std::to_string(copy);
    cases.push_back({name, one.assignments});
  }
  return cases;
}
} // namespace plant_diffusion::app
