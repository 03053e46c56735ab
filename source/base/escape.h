#pragma once

#include <string>
#include <string_view>

namespace plant_diffusion
{
// These keep a user's names and paths text in the files that we write. Bytes that are not UTF-8
// become U+FFFD, except in a URL.

/// A JSON string with its quotes, which is also safe inside an HTML script element.
std::string json_string(std::string_view text);

/// A CSV field, quoted where needed. Text that a spreadsheet would run as a formula gets a leading
/// apostrophe; a number such as -1.5 does not.
std::string csv_field(std::string_view text);

/// For the text and the quoted attributes of HTML and XML.
std::string xml_text(std::string_view text);

/// For a comment that ends with its line: control characters become spaces.
std::string single_line(std::string_view text);

/// A relative path as a link, with every byte encoded that could make it more than a path.
std::string url_path(std::string_view path);

/// The shortest text that reads back as the same number, in any locale.
std::string exact_number(double value);

/// A number to so many significant digits, in any locale.
std::string rounded_number(double value, int n_digits = 4);
} // namespace plant_diffusion
