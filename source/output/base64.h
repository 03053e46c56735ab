#pragma once

#include "base/atomic_file.h"

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace plant_diffusion
{
/// With padding, and without line breaks.
std::string base64(std::string_view bytes);

/// A stretch of a file that holds a known number of bytes as one run of base64. They may come in
/// parts and in any order, and a byte may come again with the same value.
class Base64Span
{
public:
  Base64Span() = default;
  /// The text begins at the position `start` of the file.
  Base64Span(std::uint64_t start, std::uint64_t n_bytes) : start(start), n_bytes(n_bytes) {}

  /// The position in the file after the text.
  std::uint64_t end() const;
  /// `offset` counts bytes before they are encoded.
  void write(AtomicFile &file, std::uint64_t offset, std::string_view bytes);

private:
  /// Three bytes make four characters, so those at the ends of a part wait for their neighbours.
  struct Group
  {
    std::array<char, 3> bytes{};
    std::array<bool, 3> is_known{};
  };

  void write_byte(AtomicFile &file, std::uint64_t offset, char byte);

  std::uint64_t start = 0, n_bytes = 0;
  std::map<std::uint64_t, Group> waiting;
};
} // namespace plant_diffusion
