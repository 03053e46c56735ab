#include "formats/read_table.h"
#include "formats/containers/text_rows.h"
#include "formats/read_text.h"

#include <algorithm>

namespace plant_diffusion
{
namespace
{
std::string without_doubled_quotes(std::string_view cell)
{
  std::string text;
  for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1)
    text += cell[i];
  return text;
}
} // namespace

Table read_table(const std::string &path, const ReadLimits &limits)
{
  const formats::Input input{path, read_text(path, limits), limits};
  formats::TextRows rows(input, formats::TextRows::no_blanks);

  // A title has one cell. So has the header of a single column, but then no row has more.
  formats::TextRows wider = rows;
  while (wider.next() && wider.cells().size() < 2)
    ;
  if (wider.cells().size() >= 2)
    rows = wider;
  else if (!rows.next())
    input.fail(1, "the table is empty", "Write a header, and one row below it for each entry.");

  const std::size_t n_columns = rows.cells().size();
  const auto current_row = [&]
  {
    rows.expect_cells(1, n_columns);
    TableRow row{rows.line(), std::vector<std::string>(n_columns)};
    std::transform(rows.cells().begin(), rows.cells().end(), row.cells.begin(),
                   without_doubled_quotes);
    return row;
  };
  Table table{current_row(), {}};
  while (rows.next())
    table.rows.push_back(current_row());
  return table;
}
} // namespace plant_diffusion
