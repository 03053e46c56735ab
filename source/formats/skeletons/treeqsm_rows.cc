#include "formats/skeletons/treeqsm_rows.h"
#include "base/escape.h"
#include "formats/draft/cylinders.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
constexpr int radius_column = 0, length_column = 1, start_column = 2, axis_column = 5,
              parent_column = 8, extension_column = 9;

/// TreeQSM 2.0 leaves the axes of up to 13% of the cylinders unscaled. Where more than this share
/// are no unit vectors, the columns are in another order.
constexpr double max_unscaled_share = 1. / 3;

void check_axes(const Input &input, const std::vector<TreeQsmRow> &rows,
                const std::vector<Cylinder> &cylinders)
{
  constexpr int n_digits = 3; // enough to show that it is not 1
  const auto is_unscaled = [](const Cylinder &cylinder) { return cylinder.end_shift > 0; };
  if (std::count_if(cylinders.begin(), cylinders.end(), is_unscaled) <=
      max_unscaled_share * cylinders.size())
    return;
  const auto first = std::find_if(cylinders.begin(), cylinders.end(), is_unscaled);
  const Vector3 axis(&rows[first - cylinders.begin()].values[axis_column]);
  input.fail(first->link.line,
             "cylinder " + std::to_string(first->link.id) + " has an axis of length " +
                 rounded_number(axis.norm(), n_digits) + ", and many others are not of length 1",
             "TreeQSM gives radius, length, start and a unit axis, in this order.");
}
} // namespace

bool TreeQsmRow::is_base() const
{
  return is_unit_axis(Vector3(&values[axis_column])) &&
         (values[parent_column] == 0 || counts_from_zero());
}

bool TreeQsmRow::counts_from_zero() const
{
  return values[parent_column] == -1;
}

void add_treeqsm_rows(SkeletonDraft &draft, const std::vector<TreeQsmRow> &rows)
{
  const Input &input = draft.input;
  const bool names_row_zero =
      std::any_of(rows.begin(), rows.end(),
                  [](const TreeQsmRow &row) { return row.values[parent_column] == 0; });
  const NodeId first_id = names_row_zero && rows[0].counts_from_zero() ? 0 : 1;
  const NodeId last_id = first_id + NodeId(rows.size()) - 1;
  std::vector<Cylinder> cylinders;
  cylinders.reserve(rows.size());
  for (const auto &[values, branch, line] : rows)
  {
    const NodeId id = first_id + NodeId(cylinders.size());
    Cylinder &cylinder = cylinders.emplace_back();
    cylinder.link = {
        id, input.integer(values[parent_column], line, treeqsm_column_names[parent_column]), line};
    cylinder.start = Vector3(&values[start_column]);
    cylinder.set_end(input, values[length_column], Vector3(&values[axis_column]));
    cylinder.radius = values[radius_column];
    if (branch && std::isfinite(*branch))
      cylinder.branch = branch;
    const NodeId extension =
        input.integer(values[extension_column], line, treeqsm_column_names[extension_column]);
    if (extension > last_id)
      input.damaged(line, "cylinder " + std::to_string(id) + " is continued by cylinder " +
                              std::to_string(extension) + ", but the last is " +
                              std::to_string(last_id));
    cylinder.extension = extension;
  }
  check_axes(input, rows, cylinders);
  add_cylinders(draft, std::move(cylinders), {Parents::rows, ExtraRoots::twigs});
}
} // namespace plant_diffusion::formats
