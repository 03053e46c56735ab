#include "base/escape.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace plant_diffusion
{
namespace
{
std::string quoted_json(std::string_view text)
{
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string valid_utf8(std::string_view text)
{
  if (std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; }))
    return std::string(text);
  return nlohmann::json::parse(quoted_json(text)).get<std::string>();
}

bool is_control(unsigned char c)
{
  return c < 0x20 || c == 0x7f;
}

bool is_number(std::string_view text)
{
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value);
}

bool starts_formula(std::string_view text)
{
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos && !is_number(text);
}
} // namespace

std::string json_string(std::string_view text)
{
  std::string result;
  for (const char c : quoted_json(text))
    if (c == '<')
      result += "\\u003c";
    else
      result += c;
  return result;
}

std::string csv_field(std::string_view text)
{
  std::string field = (starts_formula(text) ? "'" : "") + valid_utf8(text);
  // Spreadsheets in many locales split at semicolons too.
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos)
    return field;
  std::string result = "\"";
  for (const char c : field)
    result.append(c == '"' ? 2 : 1, c);
  return result + '"';
}

std::string xml_text(std::string_view text)
{
  std::string result;
  for (const char c : valid_utf8(text))
    if (std::string_view("&<>\"'\t\n").find(c) != std::string_view::npos)
      result += "&#" + std::to_string(int(c)) + ';';
    else
      result += is_control(c) ? ' ' : c;
  return result;
}

std::string single_line(std::string_view text)
{
  std::string result = valid_utf8(text);
  std::replace_if(result.begin(), result.end(), is_control, ' ');
  return result;
}

std::string url_path(std::string_view path)
{
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string result;
  for (const unsigned char c : path)
  {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    // Leading slashes would name another host.
    if (is_letter || (c >= '0' && c <= '9') || c == '-' || c == '_' || c == '.' ||
        (c == '/' && !result.empty()))
      result += char(c);
    else
      result += {'%', digits[c / 16], digits[c % 16]};
  }
  return result;
}

std::string exact_number(double value)
{
  char text[32];
  return {text, std::to_chars(text, std::end(text), value).ptr};
}

std::string rounded_number(double value, int n_digits)
{
  char text[32];
  return {text, std::to_chars(text, std::end(text), value, std::chars_format::general,
                              std::clamp(n_digits, 1, 17))
                    .ptr};
}
} // namespace plant_diffusion
