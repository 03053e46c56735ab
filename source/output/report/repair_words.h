#pragma once

#include <string_view>

namespace plant_diffusion::html
{
/// What a row of repairs.csv means to someone who knows plants but not the mesher.
struct RepairWords
{
  std::string_view sentence;
  /// What its size measures; empty for a kind that has none.
  std::string_view size;
  bool less_is_worse = false;
};

/// A kind without words of its own gets a pointer to the manual.
RepairWords words_for(std::string_view kind);
} // namespace plant_diffusion::html
