#include "formats/skeletons/treeqsm_rows.h"
#include "base/escape.h"
#include "formats/draft/cylinders.h"

namespace plant_diffusion::formats
{
namespace
{
constexpr int radius_column = 0, length_column = 1, start_column = 2, axis_column = 5,
              parent_column = 8, extension_column = 9;

/// How far the length of an axis may be from 1. It allows for components of two decimals, and
/// still tells a direction from the other columns of a table in another order.
constexpr double axis_tolerance = 0.05;
} // namespace

void add_treeqsm_rows(SkeletonDraft &draft, const std::vector<TreeQsmRow> &rows)
{
  constexpr int n_digits = 3; // enough to show a miss of the tolerance
  const Input &input = draft.input;
  std::vector<Cylinder> cylinders;
  cylinders.reserve(rows.size());
  for (const auto &[values, branch, line] : rows)
  {
    const NodeId id = cylinders.size() + 1;
    const Vector3 start(&values[start_column]), axis(&values[axis_column]);
    const double length = values[length_column];
    if (length != 0 && !(std::abs(axis.norm() - 1) < axis_tolerance && length > 0))
      input.fail(line,
                 "cylinder " + std::to_string(id) + " has the length " + exact_number(length) +
                     " and an axis of length " + rounded_number(axis.norm(), n_digits),
                 "TreeQSM gives radius, length, start and a unit axis, in this order.");
    const NodeId extension =
        input.integer(values[extension_column], line, treeqsm_column_names[extension_column]);
    if (extension > NodeId(rows.size()))
      input.damaged(line, "cylinder " + std::to_string(id) + " is continued by cylinder " +
                              std::to_string(extension) + ", but the last is " +
                              std::to_string(rows.size()));
    cylinders.push_back(
        {{id, input.integer(values[parent_column], line, treeqsm_column_names[parent_column]),
          line},
         start,
         length == 0 ? start : Vector3(start + length * axis),
         values[radius_column],
         extension,
         branch});
  }
  add_cylinders(draft, cylinders);
}
} // namespace plant_diffusion::formats
