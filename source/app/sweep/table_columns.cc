#include "app/sweep/table_columns.h"

#include "base/spelling.h"
#include "base/text.h"

#include <algorithm>
#include <array>
#include <set>

namespace plant_diffusion::app
{
namespace
{
using Entry = ParameterTable::Entry;

/// R writes a dot for each space and slash.
std::string letters_of(std::string_view heading)
{
  std::string letters = plain_name(heading);
  letters.erase(
      std::remove_if(letters.begin(), letters.end(), [](char c) { return c == '.' || c == '/'; }),
      letters.end());
  return letters;
}

/// Without a unit in brackets, for which R writes dots, or a last word that is a unit of length or
/// the number which R and pandas give to a repeated heading.
std::string_view without_suffix(std::string_view heading)
{
  heading = heading.substr(0, std::min(heading.find_first_of("(["), heading.find("..")));
  heading = heading.substr(0, heading.find_last_not_of(" .") + 1);
  const std::size_t gap = heading.find_last_of(" ._");
  if (gap == heading.npos)
    return heading;
  constexpr std::array<std::string_view, 4> units{"m", "cm", "mm", "um"};
  const std::string_view last = heading.substr(gap + 1);
  const bool is_suffix = parse_number(last) || std::count(units.begin(), units.end(), last) > 0;
  return is_suffix ? heading.substr(0, gap) : heading;
}

/// Such as "Inner radius" for "Inner radius ratio", but not "Sample" for "Sample spacing".
bool is_cut_short(const std::string &letters, const std::string &name)
{
  constexpr double least_share = 0.65;
  return starts_with(name, letters) && letters.size() >= least_share * name.size();
}

/// The limits have names such as "Nodes" and "Cases", from which "Notes" and "Case" are no slips.
std::vector<std::string> names_of(const Entry &entry)
{
  if (entry.subsection == "Limits")
    return {letters_of(entry.key())};
  return {letters_of(entry.name), letters_of(entry.key())};
}

void refuse_if_nearly_a_key(const std::string &heading, const Place &place,
                            const ParameterTable &table)
{
  const std::string letters = letters_of(without_suffix(heading));
  const Entry *nearest = nullptr;
  std::size_t fewest_slips = std::string::npos;
  for (const Entry &entry : table.entries())
    for (const std::string &name : names_of(entry))
      if ((is_nearly(letters, name) || letters == name + "es" || is_cut_short(letters, name)) &&
          n_slips_between(letters, name) < fewest_slips)
      {
        nearest = &entry;
        fewest_slips = n_slips_between(letters, name);
      }
  if (nearest)
    throw InputError(place, "the column " + in_quotes(heading) + " is nearly a setting",
                     "Did you mean \"" + nearest->key() +
                         "\"? If it is a label, give it a heading that is less like that.");

  if (const std::size_t slash = heading.find('/'); slash != heading.npos)
    for (const Entry &entry : table.entries())
      if (is_nearly(plain_name(heading.substr(0, slash)), plain_name(entry.subsection)))
        throw InputError(place, "there is no setting " + in_quotes(heading),
                         "The option --print-parameters lists all settings. If it is a label, "
                         "give it a heading without the slash.");
}

/// Null for a label.
const Entry *key_of(const std::string &heading, const Place &place, const ParameterTable &table)
{
  const std::string letters = letters_of(heading);
  for (const Entry &entry : table.entries())
    if (letters_of(entry.key()) == letters)
      return &entry;
  for (const Entry &entry : table.entries())
    if (letters_of(entry.name) == letters)
      return &table.find(entry.name, place);
  refuse_if_nearly_a_key(heading, place, table);
  return nullptr;
}
} // namespace

std::vector<TableColumn> columns_of(const TableRow &header, const std::string &file,
                                    const ParameterTable &table)
{
  const Place place{file, header.line};
  std::vector<TableColumn> columns;
  std::set<std::string> seen;
  for (const std::string &heading : header.cells)
  {
    if (heading.empty() && !columns.empty())
      throw InputError(place, "column " + std::to_string(columns.size() + 1) + " has no heading",
                       "Give it the name of a setting or of a label, or remove it.");
    const TableColumn &column =
        columns.emplace_back(heading.empty() ? TableColumn{"row"}
                                             : TableColumn{heading, key_of(heading, place, table),
                                                           plain_name(heading) == "name"});
    if (!seen.insert(column.key ? column.key->key() : plain_name(heading)).second)
      throw InputError(place, "the column " + in_quotes(heading) + " stands twice", "Remove one.");
  }
  return columns;
}
} // namespace plant_diffusion::app
