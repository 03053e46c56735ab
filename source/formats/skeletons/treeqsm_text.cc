// TreeQSM's cylinder table as text. Its layouts share the first ten columns.

#include "base/text.h"
#include "formats/skeletons/skeleton_parsers.h"
#include "formats/skeletons/treeqsm_rows.h"

namespace plant_diffusion::formats
{
namespace
{
/// The eleventh column is the branch, which is 1 in the first row, or the flag "added", which is 0
/// there; the branch then comes two columns later.
int branch_column(const TextRows &first_row)
{
  return first_row.cells().size() == 15 || parse_number(first_row.cell(10)) == 0.0 ? 12 : 10;
}
} // namespace

bool is_treeqsm_text(const Input &input)
{
  constexpr std::size_t narrowest_layout = 14;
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
