#pragma once

#include <plant_diffusion/base/error.h>
#include <plant_diffusion/formats/read_limits.h>

#include <string>

namespace plant_diffusion
{
/// Throws InputError if `value` is above `limit`, and names the key `Limits/setting` that raises
/// it.
void check_limit(const Place &place, std::size_t value, std::size_t limit, const char *unit,
                 const char *setting);

/// The content of a file. Throws InputError if it is missing, unreadable or too large.
std::string read_bytes(const std::string &path, const ReadLimits &limits = {});
} // namespace plant_diffusion
