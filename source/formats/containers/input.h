#pragma once

#include <plant_diffusion/formats/read_limits.h>

#include <string>
#include <string_view>

namespace plant_diffusion::formats
{
/// Beyond this, products of lengths overflow.
inline constexpr double largest_coordinate = 1e30;

/// No file holds this many bytes or values. Counts below it are exact in a double, and their
/// products with the size of a number fit a std::size_t.
inline constexpr double largest_count = 1e15;

/// How much of a text is searched for the words that tell its format: room for any header with
/// its comments, and quick however large the file is.
inline constexpr std::size_t max_header_size = 1 << 16;

/// The content of a file. Throws InputError if it is missing, unreadable or too large.
std::string read_bytes(const std::string &path, const ReadLimits &limits = {});

/// A file in memory, with the checks that every parser needs. `line` is a byte offset in a binary
/// file.
struct Input
{
  std::string file;
  std::string content;
  ReadLimits limits;

  [[noreturn]] void fail(std::size_t line, const std::string &cause,
                         const std::string &remedy) const;

  /// Fails for a file that breaks the rules of its format.
  [[noreturn]] void damaged(std::size_t line, const std::string &cause) const;

  void check_nodes(std::size_t n_nodes, std::size_t line) const;
  void check_points(std::size_t n_points, std::size_t line) const;
  void check_unpacked(std::size_t n_bytes, std::size_t line) const;
  void check_nesting(std::size_t depth, std::size_t line) const;

  /// `text` as a number, which may be NaN or infinite. `what` names it in the message.
  double number(std::string_view text, std::size_t line, std::string_view what) const;

  /// `value` as a whole number.
  long long integer(double value, std::size_t line, std::string_view what) const;

  /// `text` as a whole number that is not negative.
  std::size_t count(std::string_view text, std::size_t line, std::string_view what) const;

  /// Whether a line begins with this word, in any letter case.
  bool has_line_starting(std::string_view word) const;

  /// The file's extension in lower case, with its dot.
  std::string extension() const;
};
} // namespace plant_diffusion::formats
