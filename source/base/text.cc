#include "base/text.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace plant_diffusion
{
namespace
{
bool is_space(char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r');
}

std::optional<double> parse_with_point(std::string_view text)
{
  double value = 0;
  const char *const end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end)
    return std::nullopt;
  return value;
}
} // namespace

std::string_view trim(std::string_view text)
{
  while (!text.empty() && is_space(text.front()))
    text.remove_prefix(1);
  while (!text.empty() && is_space(text.back()))
    text.remove_suffix(1);
  return text;
}

std::string to_lower(std::string_view text)
{
  std::string lower(text);
  for (char &c : lower)
    if (c >= 'A' && c <= 'Z')
      c += 'a' - 'A';
  return lower;
}

bool starts_with(std::string_view text, std::string_view start)
{
  return text.substr(0, start.size()) == start;
}

std::vector<std::string_view> split_words(std::string_view text)
{
  std::vector<std::string_view> words;
  for (text = trim(text); !text.empty(); text = trim(text.substr(words.back().size())))
    words.push_back(
        text.substr(0, std::find_if(text.begin(), text.end(), is_space) - text.begin()));
  return words;
}

std::string in_quotes(std::string_view text)
{
  // Enough to know the text by, and it leaves a message on one line.
  constexpr std::size_t max_length = 40;
  std::size_t length = std::min(text.size(), max_length);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    --length; // not inside a UTF-8 character
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::optional<double> parse_number(std::string_view text)
{
  text = trim(text);
  if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    text.remove_prefix(1);
  if (const auto value = parse_with_point(text))
    return value;

  const std::size_t comma = text.find(',');
  // A double needs 24 characters at most; the rest is for padding zeros.
  constexpr std::size_t max_length = 64;
  std::array<char, max_length> copy{};
  if (comma == std::string_view::npos || comma + 1 == text.size() || text.size() > copy.size())
    return std::nullopt;
  text.copy(copy.data(), text.size());
  copy[comma] = '.';
  return parse_with_point({copy.data(), text.size()});
}
} // namespace plant_diffusion
