#include "output/report/png.h"

#include "base/atomic_file.h"

#include <zlib.h>

#include <new>

namespace plant_diffusion
{
namespace
{
std::string big_endian(std::uint32_t value)
{
  return {char(value >> 24), char(value >> 16), char(value >> 8), char(value)};
}

const Bytef *zlib_bytes(const std::string &bytes)
{
  return reinterpret_cast<const Bytef *>(bytes.data());
}

std::string chunk(const char *type, std::string_view data)
{
  const std::string body = type + std::string(data);
  return big_endian(data.size()) + body + big_endian(crc32(0, zlib_bytes(body), body.size()));
}

std::string deflated(const std::string &bytes)
{
  uLongf size = compressBound(bytes.size());
  std::string result(size, 0);
  // With this much room, only memory can fail.
  if (compress(reinterpret_cast<Bytef *>(result.data()), &size, zlib_bytes(bytes), bytes.size()) !=
      Z_OK)
    throw std::bad_alloc();
  result.resize(size);
  return result;
}
} // namespace

std::string to_png(const IndexedPicture &picture)
{
  constexpr char bits_per_pixel = 8, with_palette = 3, deflate = 0, unfiltered = 0, in_order = 0;
  const std::string header =
      big_endian(picture.side) + big_endian(picture.side) +
      std::string{bits_per_pixel, with_palette, deflate, unfiltered, in_order};
  std::string rows;
  for (int row = 0; row < picture.side; ++row)
    (rows += unfiltered) += bytes_of(&picture.pixels[row * picture.side], picture.side);
  return "\x89PNG\r\n\x1a\n" + chunk("IHDR", header) +
         chunk("PLTE", bytes_of(picture.colours.data(), picture.colours.size())) +
         chunk("IDAT", deflated(rows)) + chunk("IEND", "");
}
} // namespace plant_diffusion
