// OpenAlea's multiscale tree graphs. Each row with XX, YY and ZZ becomes a node, whose id is its
// line in the file; a row without them passes its parent on.

#include "base/text.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// The last entity in a column of codes.
struct Column
{
  /// Its node, or the one that it passes on.
  int node = -1;
  /// The node of its last component, if the column to the right lists its components.
  int last_component = -1;
  /// The letter of its class.
  char symbol = 0;
  /// Whether it is a component of the last entity in the column to the left.
  bool is_component = false;
};

/// Moves past the line "MTG:"; false if there is none.
bool skip_to_codes(Lines &lines)
{
  while (lines.next())
    if (lines.text.find(':') != std::string_view::npos && column_key(lines.text) == "mtg")
      return true;
  return false;
}

bool is_letter(char c)
{
  return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/// Enters the code of a row in its column, with the node that the row hangs from.
void enter_code(const Input &input, std::size_t line, std::string_view code, std::size_t c,
                std::vector<Column> &columns)
{
  const bool continues = starts_with(code, "^");
  const std::string_view path = code.substr(continues ? 1 : 0);
  if (path.size() < 2 || path.find_first_of("/<+") != 0 || !is_letter(path[1]))
    input.fail(line, in_quotes(code) + " is not an entity's code",
               "A code begins with /, < or +, after an optional ^, and then a letter.");
  if (columns.size() < c + (continues ? 1 : 0))
    input.fail(line, in_quotes(code) + " has no entity to follow",
               "Check the tabs before it: a code follows one in the column to its left, or with ^ "
               "one in its own column.");

  Column column;
  if (continues || (c == 0 && path[0] != '/' && !columns.empty()))
  {
    column = columns[c];
    if (path[0] == '<' && path[1] == column.symbol && column.last_component >= 0)
      column.node = column.last_component;
  }
  else if (c > 0)
  {
    column.node = columns[c - 1].node;
    column.is_component = path[0] == '/';
  }
  column.last_component = -1;
  column.symbol = *std::find_if(path.rbegin(), path.rend(), is_letter);
  columns.resize(std::max(columns.size(), c + 1));
  columns[c] = column;
}
} // namespace

bool is_mtg(const Input &input)
{
  Lines lines(std::string_view(input.content).substr(0, max_header_size));
  return skip_to_codes(lines);
}

void parse_mtg(SkeletonDraft &draft)
{
  const Input &input = draft.input;
  Lines lines(input.content);
  if (!skip_to_codes(lines))
    input.damaged(std::max<std::size_t>(lines.number, 1), "the section \"MTG:\" is missing");
  TextRows rows(input, lines, TextRows::no_blanks);
  rows.next();
  const int x = rows.find({"xx", "x"}), y = rows.find({"yy", "y"}), z = rows.find({"zz", "z"});
  const int radius = rows.find({"radius"});
  const int diameter = rows.find({"topdia", "topdiameter", "topdiam", "diameter", "diam"});
  if (x < 1 || y < 1 || z < 1)
    input.fail(rows.line(), "the MTG has no coordinates: XX, YY and ZZ are not among its features",
               "Export it with coordinates; lengths and angles alone do not place the plant.");
  const auto filled = [](std::string_view cell) { return !cell.empty(); };
  const auto first_filled = [&](std::size_t from) -> std::size_t
  {
    return std::find_if(rows.cells().begin() + from, rows.cells().end(), filled) -
           rows.cells().begin();
  };
  const std::size_t n_code_columns = first_filled(1), n_columns = rows.cells().size();

  std::vector<Column> columns;
  while (rows.next())
  {
    const std::size_t c = first_filled(0);
    const std::string_view code = rows.cell(c);
    // A star adds a later date to the entity above.
    if (starts_with(code, "#") || starts_with(code, "(#") || code == "*" || code == "^*")
      continue;
    if (c >= n_code_columns)
      input.fail(rows.line(), "this row has features but no code", "Check the tabs in the row.");
    if (rows.splits_at_commas())
      rows.expect_cells(1, n_columns); // decimal commas would shift the features
    enter_code(input, rows.line(), code, c, columns);
    if (rows.is_missing(x) && rows.is_missing(y) && rows.is_missing(z))
      continue;

    const double r = rows.is_missing(radius) ? draft.radius_in(rows, diameter) / 2
                                             : draft.radius_in(rows, radius);
    const int node =
        draft.add(rows.line(), {rows.number(x, "XX"), rows.number(y, "YY"), rows.number(z, "ZZ")},
                  r, columns[c].node, rows.line());
    columns[c].node = node;
    for (std::size_t k = c; columns[k].is_component; --k)
      columns[k - 1].last_component = node;
  }
}
} // namespace plant_diffusion::formats
