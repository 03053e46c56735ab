#include "formats/containers/compression.h"

#include <zlib.h>

namespace plant_diffusion::formats
{
void check_packing(const Input &input, std::size_t n_packed, std::size_t n_unpacked,
                   std::size_t place)
{
  constexpr std::size_t best_ratio = 1032; // of deflate; LZF packs less tightly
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

/// LZF alternates runs of literal bytes with copies of earlier output.
std::string unpack_lzf(const Input &input, ByteReader reader, std::size_t n_bytes)
{
  const std::size_t n_packed = reader.count({'u', 4});
  if (reader.count({'u', 4}) != n_bytes)
    input.damaged(reader.place(), "the compressed data are not the size of the points");
  const std::size_t start = reader.place();
  ByteReader packed(input, reader.take(n_packed), start);
  check_packing(input, n_packed, n_bytes, start);

  const Scalar byte;
  std::string bytes;
  bytes.reserve(n_bytes);
  while (bytes.size() < n_bytes)
  {
    const std::size_t control = packed.count(byte);
    if (control < 32)
    {
      bytes += packed.take(control + 1);
      continue;
    }
    const std::size_t length = (control >> 5) + 2 + (control >> 5 == 7 ? packed.count(byte) : 0);
    const std::size_t distance = ((control & 31) << 8) + packed.count(byte) + 1;
    if (distance > bytes.size())
      input.damaged(packed.place(), "the compressed data refer to bytes before their start");
    for (std::size_t i = 0; i < length; ++i)
      bytes += bytes[bytes.size() - distance];
  }
  return bytes;
}
} // namespace plant_diffusion::formats
