#pragma once

#include <cstddef>
#include <string_view>

namespace plant_diffusion
{
/// The fewest slips that turn one word into the other. A slip adds, drops or changes a letter, or
/// swaps two neighbours.
std::size_t n_slips_between(std::string_view a, std::string_view b);

/// Whether `typed` is `word`, or so near that it is more likely a slip than another word.
bool is_nearly(std::string_view typed, std::string_view word);
} // namespace plant_diffusion
