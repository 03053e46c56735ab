// Each value begins with the lines "# name: ..." and "# type: ...". Further such lines give its
// size, and then come its numbers or the values that it holds.

#include "formats/containers/octave_text.h"
#include "base/text.h"
#include "formats/containers/binary.h"
#include "formats/containers/lines.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace plant_diffusion::formats
{
namespace
{
class OctaveReader
{
public:
  explicit OctaveReader(const Input &input) : input(input), lines(input.content) { advance(); }

  /// Moves past what is not read of a value, such as a string; false at the end.
  bool skip_to_name()
  {
    while (has_line && !starts_with(lines.text, "# name:"))
      advance();
    return has_line;
  }

  MatValue read_value(std::size_t depth)
  {
    input.check_nesting(depth, lines.number);
    if (!skip_to_name())
      input.damaged(lines.number, "the file ends within a struct or a cell array");
    MatValue value;
    value.line = lines.number;
    value.name = take("name").value_or("");
    const std::vector<std::string_view> type = split_words(take("type").value_or(""));
    const auto has = [&](std::string_view word)
    { return std::find(type.begin(), type.end(), word) != type.end(); };
    const bool is_numeric = (has("matrix") || has("scalar") || has("bool")) && !has("complex") &&
                            !has("sparse") && !has("diagonal") && !has("permutation");
    if (has("struct"))
      read_structs(value, !has("scalar"), depth);
    else if (has("cell"))
    {
      value.kind = MatValue::Kind::cells;
      read_size(value);
      while (value.parts.size() < value.n_rows * value.n_columns)
        value.parts.push_back(read_value(depth + 1));
    }
    else if (is_numeric)
      read_numbers(value);
    else if (has("range") || has("double_range"))
      read_range(value);
    else if (has("lazy_index"))
    {
      // What `find` returns wraps its numbers.
      MatValue numbers = read_value(depth + 1);
      numbers.name = value.name;
      return numbers;
    }
    return value;
  }

private:
  void advance()
  {
    do
      has_line = lines.next();
    while (has_line && trim(lines.text).empty());
  }

  /// The value of the current line, if that is "# key: value".
  std::optional<std::string_view> take(const std::string &key)
  {
    const std::string start = "# " + key + ':';
    if (!has_line || !starts_with(lines.text, start))
      return std::nullopt;
    const std::string_view text = trim(lines.text.substr(start.size()));
    advance();
    return text;
  }

  /// Returns whether the numbers are listed row by row.
  bool read_size(MatValue &value)
  {
    const std::size_t line = lines.number;
    std::vector<std::string_view> extents;
    const std::optional<std::string_view> n_rows = take("rows");
    if (n_rows)
      extents = {*n_rows, take("columns").value_or("")};
    else if (take("ndims") && has_line)
    {
      extents = split_words(lines.text);
      advance();
    }
    value.n_rows = extents.empty() ? 1 : input.count(extents[0], line, "the size");
    double n_columns = 1;
    for (std::size_t d = 1; d < extents.size(); ++d)
      n_columns = std::min(n_columns * input.count(extents[d], line, "the size"), largest_count);
    if (n_columns * value.n_rows > input.content.size())
      input.damaged(line, "the file is too short for the " + count_text(n_columns * value.n_rows) +
                              " values of " + in_quotes(value.name));
    value.n_columns = std::size_t(n_columns);
    return n_rows.has_value();
  }

  void read_numbers(MatValue &value)
  {
    value.kind = MatValue::Kind::numbers;
    const bool is_by_rows = read_size(value);
    std::vector<double> listed;
    for (; has_line && !starts_with(lines.text, "#"); advance())
      for (const std::string_view word : split_words(lines.text))
        listed.push_back(word == "NA" ? NAN : input.number(word, lines.number, "a value"));
    if (listed.size() != value.n_rows * value.n_columns)
      input.damaged(value.line, in_quotes(value.name) + " has " + std::to_string(listed.size()) +
                                    " values where " +
                                    std::to_string(value.n_rows * value.n_columns) +
                                    " are announced");
    value.numbers = listed;
    for (std::size_t i = 0; is_by_rows && i < listed.size(); ++i)
      value.numbers[i % value.n_columns * value.n_rows + i / value.n_columns] = listed[i];
  }

  /// A row such as 0:9 has a comment, and then its first value, its limit and its step.
  void read_range(MatValue &value)
  {
    advance();
    const std::size_t line = lines.number;
    std::vector<std::string_view> words = split_words(has_line ? lines.text : "");
    words.resize(3);
    const double first = input.number(words[0], line, "the start of a range"),
                 limit = input.number(words[1], line, "the end of a range"),
                 step = input.number(words[2], line, "the step of a range");
    // A column of a table is no longer than the file, so any longer ranges are of no use.
    const double n = std::floor((limit - first) / step) + 1;
    if (!(n > 0 && n_in_ranges + n <= input.content.size()))
      return;
    value.kind = MatValue::Kind::numbers;
    value.n_rows = 1;
    value.n_columns = std::size_t(n);
    n_in_ranges += value.n_columns;
    for (std::size_t i = 0; i < value.n_columns; ++i)
      value.numbers.push_back(first + i * step);
  }

  /// An array of structs has each field once, as cells with its value in every struct.
  void read_structs(MatValue &value, bool is_array, std::size_t depth)
  {
    value.kind = MatValue::Kind::structs;
    read_size(value);
    const std::size_t line = lines.number, n_structs = value.n_rows * value.n_columns;
    const std::size_t n_fields =
        input.count(take("length").value_or(""), line, "the number of fields");
    std::vector<MatValue> fields;
    while (fields.size() < n_fields)
      fields.push_back(read_value(depth + 1));
    if (!is_array)
    {
      value.n_rows = value.n_columns = 1;
      value.parts = std::move(fields);
      return;
    }
    for (std::size_t i = 0; n_fields > 0 && i < n_structs; ++i)
      for (MatValue &field : fields)
      {
        if (field.parts.size() != n_structs)
          input.damaged(field.line,
                        "the field " + in_quotes(field.name) + " is not in all structs");
        value.parts.emplace_back(std::move(field.parts[i])).name = field.name;
      }
  }

  const Input &input;
  Lines lines;
  bool has_line = false;
  std::size_t n_in_ranges = 0;
};
} // namespace

bool is_octave_text(const Input &input)
{
  const std::string_view text = trim(input.content);
  return starts_with(text, "# Created by Octave") &&
         text.substr(0, max_header_size).find("\n# type:") != std::string_view::npos;
}

std::vector<MatValue> read_octave_text(const Input &input)
{
  std::vector<MatValue> variables;
  for (OctaveReader reader(input); reader.skip_to_name();)
    variables.push_back(reader.read_value(1));
  return variables;
}
} // namespace plant_diffusion::formats
