#pragma once

#include <plant_diffusion/formats/read_limits.h>

#include <string>

namespace plant_diffusion
{
/// A user's text file as UTF-8 with LF line ends, whatever its encoding. Throws InputError if it is
/// missing, unreadable, too large or not text.
std::string read_text(const std::string &path, const ReadLimits &limits = {});
} // namespace plant_diffusion
