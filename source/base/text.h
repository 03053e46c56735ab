#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plant_diffusion
{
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
} // namespace plant_diffusion
