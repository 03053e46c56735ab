#pragma once

// The forms in which editors and spreadsheets save a text.

#include "base/text.h"
#include "reading.h"

namespace plant_diffusion::reading
{
inline std::string utf16(const std::string &latin1, bool big_endian)
{
  std::string bytes;
  for (const char c : latin1)
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

inline std::vector<std::string> encodings(const std::string &text)
{
  const std::string crlf = replaced(text, "\n", "\r\n");
  return {"\xEF\xBB\xBF" + text,           crlf,
          replaced(text, "\n", "\r"),      replaced(text, "\n", "\n\n"),
          text.substr(0, text.size() - 1), "\xFF\xFE" + utf16(crlf, false),
          "\xFE\xFF" + utf16(text, true),  utf16(text, false)};
}

/// The forms of a table that has commas between its cells and none within them.
inline std::vector<std::string> dialects(const std::string &csv)
{
  const std::string semicolons = replaced(csv, ",", ";"), tabs = replaced(csv, ",", "\t");
  const std::string quoted =
      '"' + replaced(replaced(csv.substr(0, csv.size() - 1), ",", "\",\""), "\n", "\"\n\"") + '"';
  return {semicolons,
          replaced(semicolons, ".", ","),
          tabs,
          replaced(tabs, ".", ","),
          quoted,
          replaced(quoted, ".", ","),
          to_lower(csv),
          "sep=;\n" + semicolons,
          "Ma\xEFs, plot 7\n\n" + csv,
          "Scan of plant 7;;;\n;;;\n" + replaced(semicolons, "\n", ";\n;;;\n")};
}
} // namespace plant_diffusion::reading
