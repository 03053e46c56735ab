// TreeQSM's cylinder table as text, which PyTLidar writes too. Its layouts share the first ten
// columns.

#include "formats/skeletons/skeleton_parsers.h"
#include "formats/skeletons/treeqsm_rows.h"

namespace plant_diffusion::formats
{
namespace
{
/// The eleventh column is the branch, which is 1 in TreeQSM's first row, or the flag "added", which
/// is 0 there; the branch then comes two columns later.
int branch_column(const TextRows &rows, const TreeQsmRow &first)
{
  constexpr int eleventh = treeqsm_column_names.size();
  constexpr std::size_t layout_with_flag = 15;
  const bool has_flag = rows.cells().size() == layout_with_flag ||
                        (rows.label(eleventh) == 0.0 && !first.counts_from_zero());
  return has_flag ? eleventh + 2 : eleventh;
}

/// The current row, with NaN for what is no number.
TreeQsmRow glance_at(const TextRows &rows)
{
  TreeQsmRow row;
  for (std::size_t c = 0; c < row.values.size(); ++c)
    row.values[c] = rows.label(c).value_or(NAN);
  return row;
}
} // namespace

bool is_treeqsm_text(const Input &input)
{
  TextRows rows(input);
  if (!rows.skip_to_numbers(treeqsm_least_width) || rows.cells().size() < treeqsm_least_width)
    return false;
  // With TreeQSM's heading, a faulty first row is for the parser to name.
  const auto is_heading = [](const TextRows &row)
  { return column_key(row.cell(0)) == "radius" && row.find({"startpoint"}) >= 0; };
  return glance_at(rows).is_base() || TextRows(input).find_header(is_heading);
}

void parse_treeqsm_text(SkeletonDraft &draft)
{
  TextRows rows(draft.input);
  std::vector<TreeQsmRow> table;
  bool more = rows.skip_to_numbers(treeqsm_column_names.size());
  const std::size_t n_columns = std::max(rows.cells().size(), treeqsm_column_names.size());
  for (const int branch = branch_column(rows, glance_at(rows)); more; more = rows.next())
  {
    rows.expect_cells(n_columns, n_columns);
    draft.input.check_nodes(table.size() + 1, rows.line());
    TreeQsmRow &row = table.emplace_back();
    row.line = rows.line();
    for (std::size_t c = 0; c < treeqsm_column_names.size(); ++c)
      row.values[c] = rows.number(c, treeqsm_column_names[c]);
    row.branch = rows.label(branch);
  }
  add_treeqsm_rows(draft, table);
}
} // namespace plant_diffusion::formats
