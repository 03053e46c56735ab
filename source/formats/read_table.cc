#include "formats/read_table.h"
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

/// `write.table` also gives the names of its rows no cell in the header. It quotes the headings,
/// which tells its table from one whose rows are too long for a decimal comma.
bool has_unheaded_names(TextRows rows)
{
  const std::size_t n_headings = rows.cells().size();
  if (rows.cell(0).empty() || (rows.splits_at_commas() && !rows.is_quoted(0)))
    return false;
  bool has_row = false;
  for (; rows.next(); has_row = true)
    if (rows.cells().size() != n_headings + 1)
      return false;
  return has_row;
}
} // namespace

Table read_table(const std::string &path, const ReadLimits &limits)
{
  const formats::Input input{path, read_text(path, limits), limits};
  TextRows rows(input, separators_of(input.content));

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
  if (has_unheaded_names(rows))
    table.header.cells.insert(table.header.cells.begin(), "");
  while (rows.next())
    table.rows.push_back(current_row(table.header.cells.size()));
  return table;
}
} // namespace plant_diffusion
