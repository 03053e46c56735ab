#include "formats/clouds/point_rows.h"
#include "base/text.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace plant_diffusion::formats
{
Vector3 point_in(TextRows &rows, const PointColumns &columns)
{
  const bool is_empty =
      std::all_of(columns.begin(), columns.end(), [&](int c) { return rows.cell(c).empty(); });
  Vector3 point;
  for (int d = 0; d < 3; ++d)
  {
    const std::string_view cell = rows.cell(columns[d]);
    // The test of the first letter spares most cells the slower one.
    const bool has_no_value =
        cell.empty() ? is_empty : (cell[0] == 'N' || cell[0] == 'n') && rows.is_missing(columns[d]);
    point[d] = has_no_value ? std::numeric_limits<double>::quiet_NaN()
                            : rows.number(columns[d], std::string_view("xyz").substr(d, 1));
  }
  return point;
}

bool counts_rows(const std::vector<double> &values)
{
  // In fewer rows, an x of 0, 1 is as likely as a count.
  constexpr std::size_t min_rows = 3;
  for (std::size_t i = 1; i < values.size(); ++i)
    if (values[i] != values[i - 1] + 1)
      return false;
  return values.size() >= min_rows && (values[0] == 0 || values[0] == 1);
}

std::optional<StatedCount> count_in(const TextRows &row)
{
  if (row.cells().size() != 1)
    return std::nullopt;
  const std::optional<double> count = parse_number(row.cell(0));
  if (!count || *count < 0 || *count > largest_count || *count != std::floor(*count))
    return std::nullopt;
  return StatedCount{static_cast<std::size_t>(*count), row.line()};
}

void fail_cut_short(const Input &input, const StatedCount &count, std::size_t n_found,
                    const std::string &other_remedy)
{
  input.fail(count.line,
             "the scan is cut short: it has " + std::to_string(n_found) + " of the " +
                 std::to_string(count.n_points) + " points that are stated here",
             "Copy or export the file again." + (other_remedy.empty() ? "" : ' ' + other_remedy));
}
} // namespace plant_diffusion::formats
