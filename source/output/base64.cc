#include "output/base64.h"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace plant_diffusion
{
namespace
{
constexpr std::size_t n_group_bytes = 3, n_group_characters = 4;

/// The two characters for each value of 12 bits, which halves the look-ups.
constexpr auto character_pairs = []
{
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::array<char, 2>, 1 << 12> pairs{};
  for (std::size_t bits = 0; bits < pairs.size(); ++bits)
    pairs[bits] = {alphabet[bits / alphabet.size()], alphabet[bits % alphabet.size()]};
  return pairs;
}();

/// Leaves out the bytes after the last whole group.
void encode_groups(std::string_view bytes, char *text)
{
  const auto *in = reinterpret_cast<const unsigned char *>(bytes.data());
  const std::size_t n_groups = bytes.size() / n_group_bytes;
  for (std::size_t g = 0; g < n_groups; ++g, in += n_group_bytes, text += n_group_characters)
  {
    const std::uint32_t bits = in[0] << 16 | in[1] << 8 | in[2];
    std::memcpy(text, character_pairs[bits >> 12].data(), 2);
    std::memcpy(text + 2, character_pairs[bits & 0xfff].data(), 2);
  }
}
} // namespace

std::string base64(std::string_view bytes)
{
  const std::size_t n_missing = (n_group_bytes - bytes.size() % n_group_bytes) % n_group_bytes;
  const std::string whole = std::string(bytes).append(n_missing, '\0');
  std::string text(whole.size() / n_group_bytes * n_group_characters, '\0');
  encode_groups(whole, text.data());
  return text.replace(text.size() - n_missing, n_missing, n_missing, '=');
}

std::uint64_t Base64Span::end() const
{
  return start + (n_bytes + n_group_bytes - 1) / n_group_bytes * n_group_characters;
}

void Base64Span::write(AtomicFile &file, std::uint64_t offset, std::string_view bytes)
{
  if (offset + bytes.size() > n_bytes)
    throw std::logic_error("More bytes are written than the base64 text has room for.");
  for (; !bytes.empty() && offset % n_group_bytes != 0; bytes.remove_prefix(1))
    write_byte(file, offset++, bytes.front());

  // The text of so many groups is still in the cache when the system copies it.
  constexpr std::size_t max_groups = 1 << 16;
  std::string text(std::min(bytes.size() / n_group_bytes, max_groups) * n_group_characters, '\0');
  while (bytes.size() >= n_group_bytes)
  {
    const std::size_t n_groups = std::min(bytes.size() / n_group_bytes, max_groups);
    encode_groups(bytes.substr(0, n_groups * n_group_bytes), text.data());
    file.write_at(start + offset / n_group_bytes * n_group_characters,
                  {text.data(), n_groups * n_group_characters});
    offset += n_groups * n_group_bytes;
    bytes.remove_prefix(n_groups * n_group_bytes);
  }

  for (const char byte : bytes)
    write_byte(file, offset++, byte);
}

// A byte that comes again may wait in vain, since its group is in the file already.
void Base64Span::write_byte(AtomicFile &file, std::uint64_t offset, char byte)
{
  const std::uint64_t index = offset / n_group_bytes;
  Group &group = waiting[index];
  group.bytes[offset % n_group_bytes] = byte;
  group.is_known[offset % n_group_bytes] = true;
  const auto size = std::min<std::uint64_t>(n_group_bytes, n_bytes - index * n_group_bytes);
  if (std::count(group.is_known.begin(), group.is_known.end(), true) < std::ptrdiff_t(size))
    return;

  file.write_at(start + index * n_group_characters, base64({group.bytes.data(), size}));
  waiting.erase(index);
}
} // namespace plant_diffusion
