#include "base/text.h"
#include "formats/containers/rows.h"

#include <algorithm>

namespace plant_diffusion
{
std::string_view Rows::cell(int column) const
{
  return column >= 0 && std::size_t(column) < current.size() ? current[column] : std::string_view();
}

std::size_t Rows::n_numbers() const
{
  return std::count_if(current.begin(), current.end(),
                       [](std::string_view cell) { return parse_number(cell).has_value(); });
}

int Rows::find(std::initializer_list<std::string_view> names) const
{
  for (const std::string_view name : names)
  {
    const auto matches = [&](std::string_view cell) { return column_key(cell) == name; };
    const auto first = std::find_if(current.begin(), current.end(), matches);
    if (first == current.end())
      continue;
    if (std::any_of(first + 1, current.end(), matches))
      input->fail(line(), "two columns are named " + in_quotes(*first),
                  "Remove or rename the one that is not meant.");
    return first - current.begin();
  }
  return -1;
}

bool Rows::is_missing(int column) const
{
  const std::string text = to_lower(cell(column));
  return text.empty() || text == "na" || text == "n/a" || text == "null" || text == "none";
}

double Rows::number(int column, std::string_view what)
{
  const std::string_view text = cell(column);
  const double value = input->number(text, line(), what);
  for (const char c : text)
    if ((c == '.' || c == ',') && c != decimal_mark)
    {
      if (decimal_mark != 0)
        input->fail(line(),
                    std::string(what) + " is " + in_quotes(text) +
                        ", but earlier numbers have a decimal " + (c == '.' ? "comma" : "point"),
                    "Save the file with one decimal mark and no thousands separators.");
      decimal_mark = c;
    }
  return value;
}

long long Rows::integer(int column, std::string_view what)
{
  return input->integer(number(column, what), line(), what);
}

void Rows::expect_cells(std::size_t least, std::size_t most) const
{
  const std::size_t n = current.size();
  if (n < least || n > most)
    input->fail(line(),
                "this row has " + std::to_string(n) + " values where " +
                    std::to_string(n < least ? least : most) + " are expected",
                n < least ? "Complete the row, or check whether the file is cut short."
                          : "Check the separators; decimal commas need semicolons or tabs "
                            "between the values.");
}

void Rows::expect_width(std::size_t n_columns) const
{
  expect_cells(n_cells_written < n_columns ? n_columns : 1, n_columns);
}

std::string column_key(std::string_view name)
{
  std::string key;
  for (const char c : to_lower(name.substr(0, name.find_first_of("(["))))
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9'))
      key += c;
  return key;
}
} // namespace plant_diffusion
