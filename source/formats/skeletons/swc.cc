// SWC: one node in each row, as `id type x y z radius parent`.

#include "base/text.h"
#include "formats/containers/text_rows.h"
#include "formats/skeletons/skeleton_parsers.h"

namespace plant_diffusion::formats
{
namespace
{
constexpr int id_column = 0, x_column = 2, radius_column = 5, parent_column = 6;
constexpr std::size_t n_columns = 7;

/// Whether a header names the columns, but not in SWC's order.
bool names_other_columns(const Input &input)
{
  TextRows rows(input);
  return rows.find_header([](const TextRows &row) { return row.find({"x"}) >= 0; }) &&
         !(starts_with(column_key(rows.cell(radius_column)), "r") && rows.find({"x"}) == x_column &&
           rows.find({"y"}) == x_column + 1 && rows.find({"z"}) == x_column + 2 &&
           starts_with(column_key(rows.cell(parent_column)), "p") &&
           column_key(rows.cell(id_column)).find("type") == std::string::npos);
}
} // namespace

bool is_swc(const Input &input)
{
  TextRows rows(input);
  if (input.extension() == ".swc")
    return !names_other_columns(input) || !is_table(input);
  // A table may leave cells empty, so a header that is no comment makes it one.
  return (starts_with(input.content, "#") || !is_table(input)) && !names_other_columns(input) &&
         rows.skip_to_numbers(n_columns) && rows.cells().size() == n_columns;
}

void parse_swc(SkeletonDraft &draft)
{
  TextRows rows(draft.input);
  std::vector<ParentLink> links;
  bool more = rows.skip_to_numbers(n_columns);
  // Extended SWC has further columns, but as many in each row.
  for (const std::size_t n_cells = std::max(rows.cells().size(), n_columns); more;
       more = rows.next())
  {
    rows.expect_cells(n_cells, n_cells);
    links.push_back({rows.integer(id_column, "the id"), rows.integer(parent_column, "the parent"),
                     rows.line()});
    draft.add(links.back().id, rows.point(x_column), draft.radius_in(rows, radius_column), -1,
              rows.line());
  }
  draft.set_parents(links, "node");
}
} // namespace plant_diffusion::formats
