#pragma once

#include <string_view>

namespace plant_diffusion::formats
{
/// The lines of a text, one by one.
class Lines
{
public:
  explicit Lines(std::string_view text) : rest(text) {}

  /// Moves to the next line; false at the end.
  bool next();

  /// The current line without its end.
  std::string_view text;
  std::size_t number = 0;
  /// What follows the current line.
  std::string_view rest;
};
} // namespace plant_diffusion::formats
