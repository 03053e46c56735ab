#include "formats/input.h"
#include "base/escape.h"
#include "base/text.h"
#include "formats/containers/read_bytes.h"
#include <plant_diffusion/base/error.h>

#include <cmath>

namespace plant_diffusion
{
void Input::fail(std::size_t line, const std::string &cause, const std::string &remedy) const
{
  throw InputError({file, line}, cause, remedy);
}

void Input::damaged(std::size_t line, const std::string &cause) const
{
  fail(line, cause, "The file is cut short or damaged; copy or export it again.");
}

void Input::check_nodes(std::size_t n_nodes, std::size_t line) const
{
  // Nodes are numbered by int, and joining laterals can double them.
  const std::size_t limit = std::min<std::size_t>(limits.nodes, 1'000'000'000);
  if (n_nodes > limit)
    check_limit({file, line}, n_nodes, limit, "nodes or edges", "Nodes");
}

void Input::check_points(std::size_t n_points, std::size_t line) const
{
  if (n_points > limits.points)
    check_limit({file, line}, n_points, limits.points, "points", "Points");
}

void Input::check_unpacked(std::size_t n_bytes, std::size_t line) const
{
  check_limit({file, line}, n_bytes, limits.unpacked_bytes, "unpacked bytes", "Unpacked size");
}

void Input::check_nesting(std::size_t depth, std::size_t line) const
{
  if (depth > limits.nesting)
    check_limit({file, line}, depth, limits.nesting, "levels of nesting", "Nesting");
}

double Input::number(std::string_view text, std::size_t line, std::string_view what) const
{
  if (const auto value = parse_number(text))
    return *value;
  if (trim(text).empty())
    fail(line, std::string(what) + " is missing", "Fill in the value.");
  fail(line, std::string(what) + " is " + in_quotes(text) + ", which is not a number",
       "Write a plain number, without a unit or thousands separators.");
}

long long Input::integer(double value, std::size_t line, std::string_view what) const
{
  constexpr double largest_exact = 9007199254740991;
  if (!(std::abs(value) <= largest_exact) || value != std::floor(value))
    fail(line,
         std::string(what) + " is " + exact_number(value) +
             ", which is not a whole number of at most 15 digits",
         "Correct the value, and check the order of the columns.");
  return static_cast<long long>(value);
}

std::size_t Input::count(std::string_view text, std::size_t line, std::string_view what) const
{
  const long long value = integer(number(text, line, what), line, what);
  if (value < 0)
    damaged(line, std::string(what) + " is negative");
  return value;
}

bool Input::has_line_starting(std::string_view word) const
{
  for (Lines lines(content); lines.next();)
    if (const std::string_view text = trim(lines.text);
        text.size() > word.size() && trim(text.substr(word.size(), 1)).empty() &&
        to_lower(text.substr(0, word.size())) == word)
      return true;
  return false;
}

std::string Input::extension() const
{
  const std::size_t dot = file.find_last_of("./");
  return dot == std::string::npos || file[dot] == '/' ? "" : to_lower(file.substr(dot));
}

bool Lines::next()
{
  if (rest.empty())
    return false;
  text = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(text.size() + 1, rest.size()));
  ++number;
  return true;
}
} // namespace plant_diffusion
