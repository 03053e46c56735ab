#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace plant_diffusion
{
/// A place in a user's file. Lines count from 1; in a binary file `line` is a byte offset.
struct Place
{
  std::string file;
  std::size_t line = 1;
};

/// Bad input. `what()` reads "FILE:LINE: error: cause", with the remedy on the next line.
class InputError : public std::runtime_error
{
public:
  InputError(const Place &place, const std::string &cause, const std::string &remedy);

  Place place;
  std::string cause, remedy;
};
} // namespace plant_diffusion
