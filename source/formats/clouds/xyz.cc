// Clouds as text: x, y and z are the columns that a header names, or else the first three.

#include "base/escape.h"
#include "base/text.h"
#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/text_rows.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// The layout of a file without a header is judged from this many rows; a coordinate is unlikely
/// to count them, or to stay whole, for so long.
constexpr int n_sample_rows = 20;

/// In fewer rows than this, an x of 0, 1 is as likely as a count.
constexpr int min_counted_rows = 3;

/// No row is shorter, which bounds the memory that a file of empty lines can claim.
constexpr std::string_view shortest_row = "0 0 0\n";

int find_column(const TextRows &row, char axis)
{
  const std::string name(1, axis);
  return row.find({name, "pos" + name, "position" + name, name + "coord"});
}

/// Two of the three names make a header, so that a misspelt third is reported.
bool is_header(const TextRows &row)
{
  constexpr std::string_view axes = "xyz";
  return std::count_if(axes.begin(), axes.end(),
                       [&](char axis) { return find_column(row, axis) >= 0; }) >= 2;
}

/// Fails where the first rows allow another reading than x, y, z in the first three columns.
void check_unnamed_columns(const Input &input, TextRows rows)
{
  const std::size_t line = rows.line();
  const double first = parse_number(rows.cell(0)).value_or(-1);
  bool counts_rows = rows.cells().size() > n_coordinates && (first == 0 || first == 1);
  bool may_split_decimals = rows.splits_at_commas() && rows.cells().size() > n_coordinates;
  int n = 0;
  do
  {
    counts_rows = counts_rows && trim(rows.cell(0)) == exact_number(first + n);
    for (const std::string_view cell : rows.cells())
      may_split_decimals = may_split_decimals && cell.find('.') == std::string_view::npos;
  } while (++n < n_sample_rows && rows.next());

  if (counts_rows && n >= min_counted_rows)
    input.fail(line, "the first column may be x or the number of the row",
               "Add a header that names the columns, such as \"id x y z\".");
  if (may_split_decimals)
    input.fail(line, "the commas may separate the values or mark their decimals",
               "Separate the values by semicolons, or add a header that names all columns.");
}
} // namespace

void parse_xyz(CloudDraft &cloud)
{
  const Input &input = cloud.input;
  TextRows rows(input);
  const bool has_header = rows.find_header(is_header);
  if (!has_header && !rows.skip_to_numbers(n_coordinates))
    return;
  if (!has_header)
    check_unnamed_columns(input, rows);
  const int x = has_header ? find_column(rows, 'x') : 0,
            y = has_header ? find_column(rows, 'y') : 1,
            z = has_header ? find_column(rows, 'z') : 2;
  if (x < 0 || y < 0 || z < 0)
    input.fail(rows.line(), "the header names only two of the columns x, y and z",
               "Name all three, or export the cloud again.");
  const std::size_t n_columns = std::max(rows.cells().size(), n_coordinates);

  const std::size_t n_lines = 1 + std::count(input.content.begin(), input.content.end(), '\n');
  cloud.reserve(
      std::min({n_lines, input.content.size() / shortest_row.size(), input.limits.points}), 1);
  for (bool more = !has_header || rows.next(); more; more = rows.next())
  {
    rows.expect_width(n_columns);
    cloud.add({rows.number(x, "x"), rows.number(y, "y"), rows.number(z, "z")}, rows.line());
  }
}
} // namespace plant_diffusion::formats
