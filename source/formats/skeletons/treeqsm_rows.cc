#include "formats/skeletons/treeqsm_rows.h"
#include "base/escape.h"
#include "formats/draft/cylinders.h"

namespace plant_diffusion::formats
{
void add_treeqsm_rows(SkeletonDraft &draft, const std::vector<TreeQsmRow> &rows)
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
    const NodeId extension = input.integer(values[9], line, treeqsm_column_names[9]);
    if (extension > NodeId(rows.size()))
      input.damaged(line, "cylinder " + std::to_string(id) + " is continued by cylinder " +
                              std::to_string(extension) + ", but the last is " +
                              std::to_string(rows.size()));
    cylinders.push_back({{id, input.integer(values[8], line, treeqsm_column_names[8]), line},
                         start,
                         values[1] == 0 ? start : Vector3(start + values[1] * axis),
                         values[0],
                         extension,
                         branch});
  }
  add_cylinders(draft, cylinders);
}
} // namespace plant_diffusion::formats
