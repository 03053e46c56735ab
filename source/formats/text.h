#pragma once

#include <plant_diffusion/formats/read_limits.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plant_diffusion
{
/// The content of a file. Throws InputError if it is missing, unreadable or too large.
std::string read_bytes(const std::string &path, const ReadLimits &limits = {});

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with
/// any line ends. No-break spaces become spaces and minus signs hyphens. Throws InputError, in the
/// name of `file`, for what is not text.
std::string decode_text(std::string bytes, const std::string &file);

/// `read_bytes` and `decode_text` in one.
std::string read_text(const std::string &path, const ReadLimits &limits = {});

std::string_view trim(std::string_view text);

/// Changes ASCII letters only, whatever the locale.
std::string to_lower(std::string_view text);

bool starts_with(std::string_view text, std::string_view start);

/// The runs of characters between spaces, tabs and line ends.
std::vector<std::string_view> split_words(std::string_view text);

/// A user's text in quotes, shortened and without control characters, for a message.
std::string in_quotes(std::string_view text);

/// The number that is all of `text`, with a decimal point or a decimal comma, whatever the locale.
/// "nan" and "inf" are numbers here, so check `std::isfinite`.
std::optional<double> parse_number(std::string_view text);

/// The shortest text that reads back as `value`, or with `digits` above 0 that many significant
/// digits, whatever the locale.
std::string format_number(double value, int digits = 0);

struct TableRow
{
  std::size_t line = 1;
  std::vector<std::string> cells;
};

/// Every row has as many cells as the header. Cells are trimmed and have lost their quotes.
struct Table
{
  TableRow header;
  std::vector<TableRow> rows;
};

/// Reads a table with a header, separated by commas, semicolons or tabs. Skips a title, empty rows
/// and `#` comments. Throws InputError.
Table read_table(const std::string &path, const ReadLimits &limits = {});
} // namespace plant_diffusion
