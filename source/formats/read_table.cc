#include "formats/read_table.h"
#include "base/text.h"
#include "formats/containers/text_rows.h"
#include "formats/read_text.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
using formats::TextRows;

std::string without_doubled_quotes(std::string_view cell)
{
  std::string text;
  for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1)
    text += cell[i];
  return text;
}

/// R's `write.table` puts a space between its quoted headings.
std::string_view separators_of(std::string_view text)
{
  const std::size_t first_end = text.find_first_of("\"\n", 1);
  const bool has_blanks =
      first_end != text.npos && text[0] == '"' && text.substr(first_end, 3) == "\" \"";
  return has_blanks ? TextRows::blanks : TextRows::no_blanks;
}

/// `write.table` also gives the names of its rows no cell in the header. A heading that was
/// forgotten, or a decimal comma, makes rows as long. So the names must look like R's: quoted
/// numbers, quoted words between blanks, or between tabs the numbers from 1.
bool has_unheaded_names(TextRows rows, bool has_blanks)
{
  const std::size_t n_headings = rows.cells().size();
  if (rows.cell(0).empty())
    return false;
  const bool has_quotes = rows.is_quoted(0);
  std::size_t n_rows = 0;
  while (rows.next())
  {
    const std::optional<double> number = parse_number(rows.cell(0));
    ++n_rows;
    const bool is_name = has_quotes ? rows.is_quoted(0) && (number || has_blanks)
                                    : number == n_rows && !rows.splits_at_commas();
    if (rows.cells().size() != n_headings + 1 || !is_name)
      return false;
  }
  return n_rows > 0;
}

/// The lines of comments below the header that have a cell for each column.
std::vector<std::size_t> find_commented_rows(const formats::Input &input, const TableRow &header)
{
  std::vector<std::size_t> found;
  for (formats::Lines lines(input.content); lines.next();)
  {
    const std::string_view text = trim(lines.text);
    const bool is_comment = starts_with(text, "#") || starts_with(text, "\"#");
    if (lines.number < header.line || !is_comment || header.cells.size() < 2)
      continue;
    for (const char separator : TextRows::no_blanks)
      if (std::size_t(std::count(text.begin(), text.end(), separator)) + 1 == header.cells.size())
      {
        found.push_back(lines.number);
        break;
      }
  }
  return found;
}
} // namespace

Table read_table(const std::string &path, const ReadLimits &limits)
{
  const formats::Input input{path, read_text(path, limits), limits};
  const std::string_view separators = separators_of(input.content);
  TextRows rows(input, separators);

  // A title has one cell. So has the header of a single column, but then no row has more.
  TextRows wider = rows;
  while (wider.next() && wider.cells().size() < 2)
    ;
  if (wider.cells().size() >= 2)
    rows = wider;
  else if (!rows.next())
    input.fail(1, "the table is empty", "Write a header, and one row below it for each entry.");

  const auto current_row = [&](std::size_t n_columns)
  {
    rows.expect_cells(1, n_columns);
    TableRow row{rows.line(), std::vector<std::string>(n_columns)};
    std::transform(rows.cells().begin(), rows.cells().end(), row.cells.begin(),
                   without_doubled_quotes);
    return row;
  };
  Table table{current_row(rows.cells().size()), {}};
  if (has_unheaded_names(rows, separators == TextRows::blanks))
    table.header.cells.insert(table.header.cells.begin(), "");
  while (rows.next())
    table.rows.push_back(current_row(table.header.cells.size()));
  table.commented_rows = find_commented_rows(input, table.header);
  return table;
}
} // namespace plant_diffusion
