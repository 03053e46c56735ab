#pragma once

#include "formats/containers/text_rows.h"

#include <array>
#include <optional>

namespace plant_diffusion::formats
{
// What the clouds in rows share.

/// The columns of x, y and z.
using PointColumns = std::array<int, 3>;
inline constexpr PointColumns first_columns = {0, 1, 2};

/// The point of the current row. It is NaN where the row says so in another way, as R does by "NA"
/// and pandas by three empty cells.
Vector3 point_in(TextRows &rows, const PointColumns &columns);

/// A coordinate is unlikely to count this many rows.
inline constexpr std::size_t n_rows_to_tell_a_count = 20;

/// Whether the first values of a column count its rows, from 0 or from 1.
bool counts_rows(const std::vector<double> &values);

/// A line that states how many points follow.
struct StatedCount
{
  std::size_t n_points, line;
};

/// The count that the row states, if it holds one whole number and nothing else.
std::optional<StatedCount> count_in(const TextRows &row);

/// Fails for a scan that ends after `n_found` of its points.
[[noreturn]] void fail_cut_short(const Input &input, const StatedCount &count, std::size_t n_found,
                                 const std::string &other_remedy = "");
} // namespace plant_diffusion::formats
