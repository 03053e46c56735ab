#pragma once

#include "formats/containers/input.h"

#include <optional>

namespace plant_diffusion::formats
{
/// How a number is stored.
struct Scalar
{
  /// 'i' for signed integers, 'u' for unsigned ones, 'f' for floating point.
  char kind = 'u';
  std::size_t size = 1;
  bool big_endian = false;

  /// Whether `load` can read it.
  bool is_valid() const;

  /// The number in the `size` bytes at `bytes`.
  double load(const char *bytes) const;
};

/// The types of the formats that fix their byte order.
namespace little_endian
{
inline constexpr Scalar uint8{'u', 1}, uint16{'u', 2}, uint32{'u', 4}, uint64{'u', 8},
    int32{'i', 4}, int64{'i', 8}, float64{'f', 8};
} // namespace little_endian

/// The type that PLY or VTK call `name`, such as "uchar" or "Float32".
std::optional<Scalar> scalar_named(std::string_view name, bool big_endian);

/// A count for a message. It is a double, since a damaged file may announce more than an integer
/// holds.
std::string count_text(double value);

/// Reads bytes in order, and fails at their end.
class ByteReader
{
public:
  /// `place` is where `bytes` begin in the file. For bytes that were decoded from the file, set
  /// `in_file` to false: every message then names `place`.
  ByteReader(const Input &input, std::string_view bytes, std::size_t place, bool in_file = true)
      : input(&input), rest(bytes), offset(place), in_file(in_file)
  {
  }

  /// Fails unless `count` items of `size` bytes are left.
  void expect(std::size_t count, std::size_t size) const;

  std::string_view take(std::size_t n_bytes);
  double number(const Scalar &type) { return type.load(take(type.size).data()); }

  /// A number that is whole and not negative.
  std::size_t count(const Scalar &type);

  std::size_t place() const { return offset; }
  std::size_t n_left() const { return rest.size(); }

private:
  const Input *input;
  std::string_view rest;
  std::size_t offset;
  bool in_file;
};
} // namespace plant_diffusion::formats
