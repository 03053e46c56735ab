#include "formats/containers/binary.h"
#include "base/escape.h"
#include "base/text.h"

#include <cstdint>
#include <cstring>
#include <limits>
#include <map>

namespace plant_diffusion::formats
{
bool Scalar::is_valid() const
{
  const bool is_integer = kind == 'i' || kind == 'u';
  return ((is_integer || kind == 'f') && (size == 4 || size == 8)) ||
         (is_integer && (size == 1 || size == 2));
}

double Scalar::load(const char *bytes) const
{
  // The sign of an integer fills the bits above it.
  const bool is_negative = kind == 'i' && (bytes[big_endian ? 0 : size - 1] & 0x80) != 0;
  std::uint64_t bits = is_negative ? ~std::uint64_t(0) : 0;
  for (std::size_t i = 0; i < size; ++i)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : size - 1 - i]);
  if (kind != 'f')
    return is_negative ? double(static_cast<std::int64_t>(bits)) : double(bits);
  if (size == sizeof(float))
  {
    const auto low_bits = static_cast<std::uint32_t>(bits);
    float value = 0;
    std::memcpy(&value, &low_bits, sizeof value);
    return value;
  }
  double value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

std::optional<Scalar> scalar_named(std::string_view name, bool big_endian)
{
  static const std::map<std::string, std::pair<char, std::size_t>> types = {
      {"char", {'i', 1}},   {"int8", {'i', 1}},   {"uchar", {'u', 1}},  {"uint8", {'u', 1}},
      {"short", {'i', 2}},  {"int16", {'i', 2}},  {"ushort", {'u', 2}}, {"uint16", {'u', 2}},
      {"int", {'i', 4}},    {"int32", {'i', 4}},  {"uint", {'u', 4}},   {"uint32", {'u', 4}},
      {"int64", {'i', 8}},  {"uint64", {'u', 8}}, {"float", {'f', 4}},  {"float32", {'f', 4}},
      {"double", {'f', 8}}, {"float64", {'f', 8}}};
  const auto found = types.find(to_lower(name));
  if (found == types.end())
    return std::nullopt;
  return Scalar{found->second.first, found->second.second, big_endian};
}

std::string count_text(double value)
{
  return rounded_number(value, std::numeric_limits<double>::digits10);
}

void ByteReader::expect(std::size_t count, std::size_t size) const
{
  if (size > 0 && count > rest.size() / size)
    input->damaged(offset, "the data end after " + std::to_string(rest.size()) +
                               " more bytes, where " + count_text(double(count) * size) +
                               " are announced");
}

std::string_view ByteReader::take(std::size_t n_bytes)
{
  if (n_bytes > rest.size())
    expect(n_bytes, 1);
  const std::string_view bytes = rest.substr(0, n_bytes);
  rest.remove_prefix(n_bytes);
  offset += in_file ? n_bytes : 0;
  return bytes;
}

std::size_t ByteReader::count(const Scalar &type)
{
  const std::size_t start = offset;
  const double value = number(type);
  if (!(value >= 0 && value < largest_count))
    input->damaged(start, "a count is " + exact_number(value));
  return static_cast<std::size_t>(value);
}
} // namespace plant_diffusion::formats
