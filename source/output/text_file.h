#pragma once

#include "base/atomic_file.h"
#include "base/escape.h"

#include <string>
#include <type_traits>

namespace plant_diffusion
{
/// An atomic file of text in which numbers are exact and do not depend on the locale.
class TextFile : public AtomicFile
{
public:
  using AtomicFile::AtomicFile;

  template <typename T>
  TextFile &operator<<(const T &value)
  {
    if constexpr (std::is_same_v<T, char>)
      write({&value, 1});
    else if constexpr (std::is_floating_point_v<T>)
      write(exact_number(value));
    else if constexpr (std::is_integral_v<T>)
      write(std::to_string(value));
    else
      write(value);
    return *this;
  }
};
} // namespace plant_diffusion
