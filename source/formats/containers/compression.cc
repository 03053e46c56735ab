#include "formats/containers/compression.h"

#include <zlib.h>

namespace plant_diffusion::formats
{
void check_packing(const Input &input, std::size_t n_packed, std::size_t n_unpacked,
                   std::size_t place)
{
  // Deflate spends at least 2 bits on a run of 258 bytes; LZF packs less tightly.
  constexpr std::size_t best_ratio = 1032;
  input.check_unpacked(n_unpacked, place);
  if (n_unpacked / best_ratio > n_packed)
    input.damaged(place, std::to_string(n_packed) + " compressed bytes cannot hold the " +
                             std::to_string(n_unpacked) + " that are announced");
}

std::string inflate_bytes(const Input &input, std::string_view packed, std::size_t n_bytes,
                          std::size_t place, bool whole)
{
  check_packing(input, packed.size(), n_bytes, place);
  std::string bytes(n_bytes, '\0');
  uLongf n_written = n_bytes;
  const int status = uncompress(reinterpret_cast<Bytef *>(bytes.data()), &n_written,
                                reinterpret_cast<const Bytef *>(packed.data()), packed.size());
  if (n_written != n_bytes || (status != Z_OK && (whole || status != Z_BUF_ERROR)))
    input.damaged(place, "the compressed data do not unpack to the announced size");
  return bytes;
}

std::string inflate_at_most(const Input &input, std::string_view packed, std::size_t n_bytes,
                            std::size_t place)
{
  check_packing(input, packed.size(), n_bytes, place);
  std::string bytes(n_bytes, '\0');
  uLongf n_written = n_bytes;
  if (uncompress(reinterpret_cast<Bytef *>(bytes.data()), &n_written,
                 reinterpret_cast<const Bytef *>(packed.data()), packed.size()) != Z_OK)
    input.damaged(place, "the compressed data do not unpack to the announced size");
  bytes.resize(n_written);
  return bytes;
}

std::string unpack_lzf(const Input &input, ByteReader reader, std::size_t n_bytes)
{
  using namespace little_endian;
  // The high bits of a control byte are 0 before a run of literal bytes, whose length is in the
  // low bits. Otherwise they give the length of a copy of earlier output, and the low bits with a
  // further byte its distance. A length that fills the high bits goes on in a byte of its own.
  constexpr std::size_t n_low_bits = 5, low_mask = (1 << n_low_bits) - 1, long_copy = 7;
  const std::size_t n_packed = reader.count(uint32);
  if (reader.count(uint32) != n_bytes)
    input.damaged(reader.place(), "the compressed data are not the size of the points");
  const std::size_t start = reader.place();
  ByteReader packed(input, reader.take(n_packed), start);
  check_packing(input, n_packed, n_bytes, start);

  std::string bytes;
  bytes.reserve(n_bytes);
  while (bytes.size() < n_bytes)
  {
    const std::size_t control = packed.count(uint8);
    const std::size_t high = control >> n_low_bits, low = control & low_mask;
    if (high == 0)
    {
      bytes += packed.take(low + 1);
      continue;
    }
    const std::size_t length = high + 2 + (high == long_copy ? packed.count(uint8) : 0);
    const std::size_t distance = (low << 8) + packed.count(uint8) + 1;
    if (distance > bytes.size())
      input.damaged(packed.place(), "the compressed data refer to bytes before their start");
    for (std::size_t i = 0; i < length; ++i)
      bytes += bytes[bytes.size() - distance];
  }
  return bytes;
}
} // namespace plant_diffusion::formats
