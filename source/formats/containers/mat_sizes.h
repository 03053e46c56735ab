#pragma once

#include "formats/containers/input.h"

#include <optional>

namespace plant_diffusion::formats
{
inline constexpr std::size_t mat_header_size = 128;

/// Fails unless the sizes within a MATLAB file of version 5 to 7 agree and keep to the limits.
/// matio trusts them, and returns zeros for data that are cut off.
///
/// Octave announces too many bytes for some small texts, after which matio loses its place. For a
/// file with this fault, returns the content with the right sizes.
std::optional<std::string> check_mat_sizes(const Input &input);
} // namespace plant_diffusion::formats
