#pragma once

#include <string>

namespace plant_diffusion::formats
{
/// UTF-8 with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252 with
/// any line ends. No-break spaces become spaces and minus signs hyphens. Throws InputError, in the
/// name of `file`, for what is not text.
std::string decode_text(std::string bytes, const std::string &file);
} // namespace plant_diffusion::formats
