// TreeQSM's cylinder table as text. Its layouts share the first ten columns.

#include "base/text.h"
#include "formats/skeletons/skeleton_parsers.h"
#include "formats/skeletons/treeqsm_rows.h"

namespace plant_diffusion::formats
{
namespace
{
/// TreeQSM's versions write 14, 15 or 17 columns.
constexpr std::size_t narrowest_layout = 14;

/// The eleventh column is the branch, which is 1 in the first row, or the flag "added", which is 0
/// there; the branch then comes two columns later.
int branch_column(const TextRows &first_row)
{
  constexpr int eleventh = 10;
  constexpr std::size_t layout_with_flag = 15;
  const bool has_flag =
      first_row.cells().size() == layout_with_flag || parse_number(first_row.cell(eleventh)) == 0.0;
  return has_flag ? eleventh + 2 : eleventh;
}
} // namespace

bool is_treeqsm_text(const Input &input)
{
  TextRows rows(input);
  return rows.skip_to_numbers(narrowest_layout) && rows.cells().size() >= narrowest_layout;
}

void parse_treeqsm_text(SkeletonDraft &draft)
{
  TextRows rows(draft.input);
  std::vector<TreeQsmRow> table;
  bool more = rows.skip_to_numbers(treeqsm_column_names.size());
  const std::size_t n_columns = std::max(rows.cells().size(), treeqsm_column_names.size());
  for (const int branch = branch_column(rows); more; more = rows.next())
  {
    rows.expect_cells(n_columns, n_columns);
    draft.input.check_nodes(table.size() + 1, rows.line());
    TreeQsmRow &row = table.emplace_back();
    row.line = rows.line();
    for (std::size_t c = 0; c < treeqsm_column_names.size(); ++c)
      row.values[c] = rows.number(c, treeqsm_column_names[c]);
    row.branch = parse_number(rows.cell(branch));
  }
  add_treeqsm_rows(draft, table);
}
} // namespace plant_diffusion::formats
