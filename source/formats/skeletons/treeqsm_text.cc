// TreeQSM's cylinder table as text. Its layouts share the first ten columns.

#include "base/escape.h"
#include "base/text.h"
#include "formats/skeletons/skeleton_parsers.h"
#include "formats/skeletons/treeqsm.h"

namespace plant_diffusion
{
namespace
{
constexpr std::array<std::string_view, 10> column_names = {
    "the radius", "the length", "start x", "start y",    "start z",
    "axis x",     "axis y",     "axis z",  "the parent", "the extension"};

/// The eleventh column is the branch, which is 1 in the first row, or the flag "added", which is 0
/// there; the branch then comes two columns later.
int branch_column(const Rows &first_row)
{
  return first_row.cells().size() == 15 || parse_number(first_row.cell(10)) == 0.0 ? 12 : 10;
}
} // namespace

void add_treeqsm_rows(Draft &draft, const std::vector<TreeQsmRow> &rows)
{
  const Input &input = draft.input;
  std::vector<Cylinder> cylinders;
  cylinders.reserve(rows.size());
  for (const auto &[values, branch, line] : rows)
  {
    const NodeId id = cylinders.size() + 1;
    const Vector3 start(values[2], values[3], values[4]), axis(values[5], values[6], values[7]);
    if (values[1] != 0 && !(std::abs(axis.norm() - 1) < 0.05 && values[1] > 0))
      input.fail(line,
                 "cylinder " + std::to_string(id) + " has the length " + exact_number(values[1]) +
                     " and an axis of length " + rounded_number(axis.norm(), 3),
                 "TreeQSM gives radius, length, start and a unit axis, in this order.");
    const NodeId extension = input.integer(values[9], line, column_names[9]);
    if (extension > NodeId(rows.size()))
      input.damaged(line, "cylinder " + std::to_string(id) + " is continued by cylinder " +
                              std::to_string(extension) + ", but the last is " +
                              std::to_string(rows.size()));
    cylinders.push_back({{id, input.integer(values[8], line, column_names[8]), line},
                         start,
                         values[1] == 0 ? start : Vector3(start + values[1] * axis),
                         values[0],
                         extension,
                         branch});
  }
  add_cylinders(draft, cylinders);
}

bool is_treeqsm_text(const Input &input)
{
  constexpr std::size_t narrowest_layout = 14;
  Rows rows(input);
  return rows.skip_to_numbers(narrowest_layout) && rows.cells().size() >= narrowest_layout;
}

void parse_treeqsm_text(Draft &draft)
{
  Rows rows(draft.input);
  std::vector<TreeQsmRow> table;
  bool more = rows.skip_to_numbers(column_names.size());
  const std::size_t n_columns = std::max(rows.cells().size(), column_names.size());
  for (const int branch = branch_column(rows); more; more = rows.next())
  {
    rows.expect_cells(n_columns, n_columns);
    draft.input.check_nodes(table.size() + 1, rows.line());
    TreeQsmRow &row = table.emplace_back();
    row.line = rows.line();
    for (std::size_t c = 0; c < column_names.size(); ++c)
      row.values[c] = rows.number(c, column_names[c]);
    row.branch = parse_number(rows.cell(branch));
  }
  add_treeqsm_rows(draft, table);
}
} // namespace plant_diffusion
