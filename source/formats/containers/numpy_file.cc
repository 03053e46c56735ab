#include "formats/containers/numpy_file.h"
#include "base/text.h"
#include "formats/containers/compression.h"

#include <zip.h>

#include <algorithm>
#include <array>

namespace plant_diffusion::formats
{
namespace
{
/// A .npy file begins with these bytes, and its major and minor version.
constexpr std::string_view npy_magic = "\x93NUMPY";
constexpr std::size_t version_size = 2;

/// What follows `key` and its colon in the header, a Python dictionary.
std::string_view entry(std::string_view header, std::string_view key)
{
  const std::size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

/// The type that a description begins with, such as '<f8': byte order, kind and size, in quotes.
std::optional<Scalar> plain_type(std::string_view description)
{
  std::array<char, 5> letters{};
  description.copy(letters.data(), letters.size());
  const auto [open, order, kind, size, close] = letters;
  const Scalar type{kind == 'b' ? 'u' : kind, std::size_t(size - '0'), order == '>'};
  if (description.size() < letters.size() || close != open || !type.is_valid())
    return std::nullopt;
  return type;
}

zip *open_archive(const Input &input)
{
  zip_source_t *source =
      zip_source_buffer_create(input.content.data(), input.content.size(), 0, nullptr);
  zip *archive = source ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (!archive)
  {
    zip_source_free(source);
    input.damaged(input.content.size(),
                  "the file does not end with the directory of a zip archive");
  }
  return archive;
}
} // namespace

bool is_npy(std::string_view bytes)
{
  return starts_with(bytes, npy_magic);
}

NumpyArray::NumpyArray(const Input &input, std::string npy, const std::string &name,
                       std::size_t place)
    : place(place), bytes(std::move(npy))
{
  ByteReader reader(input, bytes, place, false);
  const std::string_view start = reader.take(npy_magic.size() + version_size);
  if (!is_npy(start))
    input.damaged(place, name + " is not a NumPy array");
  const bool is_version_1 = start[npy_magic.size()] == 1;
  const std::string_view header =
      reader.take(reader.count(is_version_1 ? little_endian::uint16 : little_endian::uint32));
  header_size = bytes.size() - reader.n_left();

  if (const std::optional<Scalar> plain = plain_type(entry(header, "descr")))
    type = *plain;
  else
    input.fail(place, name + " is not an array of plain numbers",
               "Save it as float32, float64 or integers.");
  by_columns = starts_with(entry(header, "fortran_order"), "True");

  std::string shape(entry(header, "shape"));
  if (!starts_with(shape, "(") || shape.find(')') == std::string::npos)
    input.damaged(place, name + " has no shape");
  shape = shape.substr(1, shape.find(')') - 1);
  std::replace_if(
      shape.begin(), shape.end(), [](char c) { return c == ',' || c == 'L'; }, ' ');
  const std::vector<std::string_view> extents = split_words(shape);
  for (std::size_t d = 0; d < extents.size(); ++d)
  {
    const std::size_t extent = input.count(extents[d], place, "the shape");
    if (double(extent) * n_columns > largest_count)
      input.damaged(place, name + " is larger than any file");
    (d == 0 ? n_rows : n_columns) *= extent;
  }
  reader.expect(n_rows, n_columns * type.size);
}

NumpyArchive::NumpyArchive(const Input &input)
    : input(input), archive(open_archive(input), zip_discard)
{
}

bool NumpyArchive::has(const std::string &name) const
{
  return zip_name_locate(archive.get(), (name + ".npy").c_str(), 0) >= 0;
}

NumpyArray NumpyArchive::read(const std::string &name, std::size_t n_columns,
                              std::optional<std::size_t> n_rows) const
{
  const char *const remedy = "Save the arrays under the names and shapes of synthetic-trees.";
  const std::string member = name + ".npy", title = "the array " + in_quotes(name);
  zip_stat_t status;
  if (zip_stat(archive.get(), member.c_str(), 0, &status) != 0)
    input.fail(0, title + " is not in the archive", remedy);
  const std::size_t place = std::min(input.content.find(member), input.content.size());
  check_packing(input, std::min<std::size_t>(status.comp_size, input.content.size()), status.size,
                place);

  // Asking for a byte more reaches the end, where libzip compares the checksum.
  std::string bytes(status.size + 1, '\0');
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t *)> file(
      zip_fopen(archive.get(), member.c_str(), 0), zip_fclose);
  if (!file || zip_fread(file.get(), bytes.data(), bytes.size()) != zip_int64_t(status.size) ||
      zip_fread(file.get(), &bytes.back(), 1) != 0)
    input.damaged(place, title + " cannot be unpacked");
  bytes.pop_back();

  NumpyArray array(input, std::move(bytes), title, place);
  if (array.n_columns != n_columns || array.n_rows != n_rows.value_or(array.n_rows))
    input.fail(place,
               title + " is " + std::to_string(array.n_rows) + " x " +
                   std::to_string(array.n_columns) + " where " +
                   (n_rows ? std::to_string(*n_rows) : "n") + " x " + std::to_string(n_columns) +
                   " is expected",
               remedy);
  return array;
}
} // namespace plant_diffusion::formats
