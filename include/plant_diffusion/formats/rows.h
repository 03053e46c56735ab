#pragma once

#include <plant_diffusion/formats/input.h>

#include <initializer_list>
#include <vector>

namespace plant_diffusion
{
/// The rows of a delimited text, one by one, without empty rows and `#` comments. The separator
/// (semicolon, tab, comma or runs of blanks) is told from the first rows.
class Rows
{
public:
  /// With `blanks` false, spaces never separate cells.
  explicit Rows(const Input &input, bool blanks = true);

  /// Reads `text`, a part of the input that follows `n_lines_before` lines.
  Rows(const Input &input, std::string_view text, std::size_t n_lines_before, bool blanks = true);

  /// Moves to the next row; false at the end.
  bool next();

  /// Moves past a title and a header to the first row of data, which should have `n_wanted`
  /// numbers.
  bool skip_to_numbers(std::size_t n_wanted);

  /// Trimmed and without their quotes. Empty cells at the end of the row are left out.
  const std::vector<std::string_view> &cells() const { return current; }

  /// Empty past the end of the row, and for a negative column.
  std::string_view cell(int column) const;

  std::size_t line() const { return first_line; }
  std::size_t n_numbers() const;

  /// The first column with one of `names`, or -1. Cells are compared as `column_key` gives them.
  /// Fails if the name stands twice.
  int find(std::initializer_list<std::string_view> names) const;

  /// Whether the cell is empty or says that it has no value, as "NA" does.
  bool is_missing(int column) const;

  /// Fails if the file mixes decimal points and commas, since one of them then groups thousands.
  double number(int column, std::string_view what);

  long long integer(int column, std::string_view what);

  /// Fails unless the row has between `least` and `most` cells.
  void expect_cells(std::size_t least, std::size_t most) const;

private:
  void choose_separator(bool blanks);
  void split_row();
  std::string_view take_cell();

  const Input *input;
  std::string_view rest;
  std::size_t n_lines_read = 0, first_line = 1;
  char separator = ' ', decimal_mark = 0;
  std::vector<std::string_view> current;
};

/// A column's name in lower case, with only its letters and digits and no unit in brackets.
std::string column_key(std::string_view name);
} // namespace plant_diffusion
