// Walks the tags of a MATLAB file as "MAT-File Format" (MathWorks) describes them.

#include "formats/containers/mat_sizes.h"
#include "base/text.h"
#include "formats/containers/binary.h"
#include "formats/containers/compression.h"

#include <algorithm>
#include <array>
#include <vector>

namespace plant_diffusion::formats
{
namespace
{
/// The header ends with two bytes for the version and two that show the byte order.
constexpr std::size_t version_at = 124, byte_order_at = 126;
/// Version 7.3, which is HDF5.
constexpr double hdf5_version = 0x200;

/// An element has a tag of two words, its type and its size, and is padded to whole tags.
constexpr std::size_t word_size = 4, tag_size = 2 * word_size;
/// The bytes of a value, by the element's type; 0 where that is no number.
constexpr std::array<std::size_t, 14> value_sizes = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8};
constexpr std::size_t matrix_type = 14, compressed_type = 15;
/// The classes of arrays. Those from double to uint64 hold numbers.
constexpr std::size_t cell_class = 1, struct_class = 2, char_class = 4, double_class = 6,
                      uint64_class = 15;

struct MatElement
{
  std::size_t type = 0;
  std::string_view data;
};

/// Checks the elements of one variable after another.
struct Walker
{
  MatElement next(ByteReader &reader) const
  {
    const std::size_t tag = reader.count(word);
    // A small element has its size and type in the halves of one word, and its data in the other.
    if (const std::size_t small_size = tag >> 16; small_size > 0)
    {
      if (small_size > word_size)
        input.damaged(place, "a tag is not valid");
      return {tag & 0xFFFF, reader.take(word_size).substr(0, small_size)};
    }
    const MatElement element{tag, reader.take(reader.count(word))};
    if (tag != compressed_type)
      reader.take(
          std::min((tag_size - element.data.size() % tag_size) % tag_size, reader.n_left()));
    return element;
  }

  ByteReader open(std::string_view bytes) const { return {input, bytes, place, false}; }

  void require(bool holds) const
  {
    if (!holds)
      input.damaged(place, "the size of an array does not agree with its data");
  }

  /// Checks the matrix that comes next, and returns by how many bytes its size is too large.
  std::size_t check_matrix(ByteReader &outer, std::size_t depth)
  {
    input.check_nesting(depth, place);
    require(outer.count(word) == matrix_type);
    const std::size_t size = outer.count(word);
    if (size == 0)
      return 0;
    const std::string_view bytes = ByteReader(outer).take(std::min(size, outer.n_left()));
    ByteReader reader = open(bytes);
    // The lowest byte of the flags.
    const std::size_t array_class = open(next(reader).data).count(word) & 0xFF;
    const double n_values = count_values(reader, array_class);
    const auto n_read = [&] { return bytes.size() - reader.n_left(); };

    std::size_t excess = 0;
    if (array_class == cell_class || array_class == struct_class)
    {
      require(n_values <= bytes.size());
      for (std::size_t i = 0; i < n_values; ++i)
        excess += check_matrix(reader, depth + 1);
    }
    else if (array_class == char_class)
    {
      require(n_values <= bytes.size());
      if (n_read() < size)
        next(reader);
      // Octave announces a word too many where the characters fit into their tag.
      excess = n_read() + word_size == size ? word_size : 0;
    }
    else
    {
      check_numbers(reader, array_class, n_values);
      while (reader.n_left() > 0)
        if (ByteReader(reader).count(word) == matrix_type)
          check_matrix(reader, depth + 1);
        else
          next(reader);
    }
    require(n_read() + excess == size);
    outer.take(n_read());
    if (excess > 0)
      right_sizes.emplace_back(bytes.data() - word_size, n_read());
    return excess;
  }

  /// Reads what precedes an array's content. Each field of each struct counts as a value.
  double count_values(ByteReader &reader, std::size_t array_class) const
  {
    double n_values = 1;
    if (array_class <= uint64_class)
    {
      for (ByteReader extents = open(next(reader).data); extents.n_left() > 0;)
        n_values = std::min(n_values * extents.number(word), largest_count);
      next(reader); // the name
    }
    if (array_class == struct_class)
    {
      const std::size_t n_bytes = reader.n_left();
      const std::size_t name_size = open(next(reader).data).count(word);
      const std::size_t names_size = next(reader).data.size();
      require(name_size > 0 && n_values <= n_bytes);
      const std::size_t n_fields = names_size / name_size;
      n_values *= n_fields;
    }
    return n_values;
  }

  void check_numbers(ByteReader &reader, std::size_t array_class, double n_values) const
  {
    const bool is_numeric = array_class >= double_class && array_class <= uint64_class;
    if (!is_numeric || (n_values == 0 && reader.n_left() == 0))
      return;
    const MatElement real = next(reader);
    require(real.type < value_sizes.size() && value_sizes[real.type] > 0 &&
            n_values * value_sizes[real.type] == real.data.size());
  }

  /// The bytes of the variable that was checked last, with the right sizes.
  std::string mended(std::string_view variable)
  {
    constexpr std::size_t byte_bits = 8;
    std::string bytes(variable);
    for (const auto &[at, size] : right_sizes)
      for (std::size_t i = 0; i < word_size; ++i)
        bytes[at - variable.data() + (word.big_endian ? word_size - 1 - i : i)] =
            static_cast<char>(size >> byte_bits * i);
    right_sizes.clear();
    return bytes;
  }

  const Input &input;
  Scalar word;
  /// The offset of the current variable.
  std::size_t place = 0;
  /// Where it has a size that is too large, and the right one.
  std::vector<std::pair<const char *, std::size_t>> right_sizes = {};
};
} // namespace

std::optional<std::string> check_mat_sizes(const Input &input)
{
  ByteReader file(input, input.content, 0);
  const std::string_view header = file.take(mat_header_size), order = header.substr(byte_order_at);
  if (!starts_with(header, "MATLAB") || (order != "IM" && order != "MI"))
    input.fail(0, "this is not a MATLAB file of version 5 or later",
               "Save it again with MATLAB's save, or set Skeleton/Format to auto.");
  const bool big_endian = order == "MI";
  if (Scalar{'u', 2, big_endian}.load(&header[version_at]) == hdf5_version)
    return std::nullopt; // HDF5 checks its own sizes

  Walker walker{input, {'u', word_size, big_endian}};
  std::size_t n_unpacked = 0;
  const std::string_view content = input.content;
  std::optional<std::string> mended;
  while (file.n_left() > 0)
  {
    walker.place = file.place();
    std::string unpacked;
    if (ByteReader(file).count(walker.word) == compressed_type)
    {
      const std::string_view packed = walker.next(file).data;
      const std::string tag = inflate_bytes(input, packed, tag_size, walker.place, false);
      const std::size_t size = tag_size + std::size_t(walker.word.load(&tag[word_size]));
      input.check_unpacked(n_unpacked += size, walker.place);
      unpacked = inflate_at_most(input, packed, size, walker.place);
      ByteReader reader = walker.open(unpacked);
      walker.check_matrix(reader, 1);
      walker.require(reader.n_left() == 0);
    }
    else
      walker.check_matrix(file, 1);

    const std::string_view stored = content.substr(walker.place, file.place() - walker.place);
    if (!walker.right_sizes.empty())
    {
      if (!mended)
        mended = std::string(content.substr(0, walker.place));
      *mended += walker.mended(unpacked.empty() ? stored : unpacked);
    }
    else if (mended)
      *mended += stored;
  }
  return mended;
}
} // namespace plant_diffusion::formats
