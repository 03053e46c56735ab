#include "formats/containers/decode_text.h"
#include "base/text.h"
#include <plant_diffusion/base/error.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <iconv.h>

namespace plant_diffusion::formats
{
namespace
{
using namespace std::string_view_literals;

bool is_ascii(unsigned char c)
{
  return c < 0x80;
}

/// Converts to UTF-8. Stops and returns false at bytes that `encoding` does not allow.
bool convert(std::string &bytes, const char *encoding, std::string &text)
{
  text.clear();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::ptrdiff_t>(converter) == -1)
    return false;
  char *in = bytes.data();
  std::size_t n_left = bytes.size();
  for (bool full = true; full && n_left > 0;)
  {
    std::array<char, BUFSIZ> buffer{};
    char *out = buffer.data();
    std::size_t n_free = buffer.size();
    full = iconv(converter, &in, &n_left, &out, &n_free) == std::size_t(-1) && errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return n_left == 0;
}

/// UTF-16 or UTF-32 by the byte-order mark, or by the zeros in the first two characters.
const char *wide_encoding(std::string_view bytes)
{
  std::string zeros;
  for (const char c : bytes.substr(0, 4))
    zeros += c == 0 ? '0' : 'x';
  if (starts_with(bytes, "\xFF\xFE\0\0"sv) || zeros == "x000")
    return "UTF-32LE";
  if (starts_with(bytes, "\0\0\xFE\xFF"sv) || zeros == "000x")
    return "UTF-32BE";
  if (starts_with(bytes, "\xFF\xFE") || zeros == "x0x0")
    return "UTF-16LE";
  if (starts_with(bytes, "\xFE\xFF") || zeros == "0x0x")
    return "UTF-16BE";
  return nullptr;
}

/// Replaces, in place, what editors and spreadsheets write for the plain characters.
void normalize(std::string &text)
{
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> replacements = {{
      {"\r\r\n", "\n"},
      {"\r\n", "\n"},
      {"\r", "\n"},
      {"\x1A", ""},          // the end-of-file mark of DOS
      {"\xEF\xBB\xBF", ""},  // byte-order mark
      {"\xE2\x80\x8B", ""},  // zero-width space
      {"\xC2\xA0", " "},     // no-break space
      {"\xE2\x88\x92", "-"}, // minus sign
  }};
  std::size_t n_kept = 0;
  for (std::size_t i = 0; i < text.size();)
  {
    const char c = text[i];
    auto match = replacements.end();
    if (c == '\r' || c == '\x1A' || !is_ascii(c))
      match = std::find_if(replacements.begin(), replacements.end(),
                           [&](const auto &pair)
                           { return starts_with(std::string_view(text).substr(i), pair.first); });
    if (match == replacements.end())
      text[n_kept++] = text[i++];
    else
    {
      n_kept += match->second.copy(&text[n_kept], 1);
      i += match->first.size();
    }
  }
  text.resize(n_kept);
}

std::size_t count_lines(std::string_view text)
{
  return 1 + std::count(text.begin(), text.end(), '\n');
}
} // namespace

std::string decode_text(std::string bytes, const std::string &file)
{
  const char *const remedy = "Check that this is the right file, and save it as UTF-8 text.";
  std::string text;
  if (const char *encoding = wide_encoding(bytes))
  {
    if (!convert(bytes, encoding, text))
      throw InputError({file, count_lines(text)},
                       std::string("the file is neither UTF-8 nor sound ") + encoding, remedy);
  }
  else if (std::all_of(bytes.begin(), bytes.end(), is_ascii))
    text = std::move(bytes);
  else
    for (const char *narrow : {"UTF-8", "WINDOWS-1252", "ISO-8859-1"})
      if (convert(bytes, narrow, text))
        break;

  normalize(text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
    throw InputError({file, count_lines(std::string_view(text).substr(0, zero))},
                     "the file holds binary data where text is expected", remedy);
  return text;
}
} // namespace plant_diffusion::formats
