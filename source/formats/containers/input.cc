#include "formats/containers/input.h"
#include "base/escape.h"
#include "base/text.h"
#include "formats/containers/lines.h"
#include <plant_diffusion/base/error.h>

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <memory>
#include <sys/stat.h>
#include <system_error>

namespace plant_diffusion::formats
{
namespace
{
void check_limit(const Place &place, std::size_t value, std::size_t limit, const char *unit,
                 const char *setting)
{
  if (value > limit)
    throw InputError(place,
                     std::to_string(value) + ' ' + unit + " are more than the limit of " +
                         std::to_string(limit),
                     std::string("If the file is sound, raise Limits/") + setting + '.');
}
} // namespace

std::string read_bytes(const std::string &path, const ReadLimits &limits)
{
  const auto unreadable = [&]
  {
    return InputError({path}, "cannot read the file: " + std::generic_category().message(errno),
                      "Check the path and the file's permissions.");
  };
  struct stat status = {};
  if (stat(path.c_str(), &status) != 0)
    throw unreadable();
  // Opening a pipe could wait for ever, and a device has no end.
  if (!S_ISREG(status.st_mode))
    throw InputError({path},
                     S_ISDIR(status.st_mode) ? "this is a folder, not a file"
                                             : "this is not a regular file",
                     "Give the path of a file.");
  check_limit({path}, status.st_size, limits.file_bytes, "bytes", "File size");

  const std::unique_ptr<std::FILE, int (*)(std::FILE *)> stream(std::fopen(path.c_str(), "rb"),
                                                                std::fclose);
  if (!stream)
    throw unreadable();
  std::string bytes(status.st_size, '\0');
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stream.get()));
  if (std::ferror(stream.get()))
    throw unreadable();
  return bytes;
}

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
  constexpr std::size_t max_nodes = 1'000'000'000;
  const std::size_t limit = std::min(limits.nodes, max_nodes);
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
  // Beyond 2^53 - 1 a double cannot tell neighbouring whole numbers apart.
  constexpr double largest_exact = (1LL << 53) - 1;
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
} // namespace plant_diffusion::formats
