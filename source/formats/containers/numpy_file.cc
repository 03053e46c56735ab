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

/// NumPy's own limit.
constexpr std::size_t max_axes = 64;

constexpr std::string_view member_extension = ".npy";

const char *const save_as_synthetic_trees =
    "Save the arrays under the names and shapes of synthetic-trees.";

/// What follows `key` and its colon in the header, a Python dictionary.
std::string_view entry(std::string_view header, std::string_view key)
{
  const std::size_t colon = header.find(':', header.rfind(key));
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

/// The extents in a tuple such as "(5, 3)", which `text` begins with.
std::vector<std::size_t> read_extents(const Input &input, std::string_view text, std::size_t place)
{
  std::string list(text.substr(1, text.find(')') - 1));
  std::replace_if(
      list.begin(), list.end(), [](char c) { return c == ',' || c == 'L'; }, ' ');
  std::vector<std::size_t> extents;
  double product = 1;
  for (const std::string_view word : split_words(list))
  {
    extents.push_back(input.count(word, place, "the shape"));
    product *= double(std::max<std::size_t>(extents.back(), 1));
    if (product > largest_count || extents.size() > max_axes)
      input.damaged(place, "an array is larger than any file");
  }
  return extents;
}

/// The bytes of a type in quotes, such as '<f8' or '|S12'. Python's objects have no fixed size.
std::optional<double> type_size(std::string_view type)
{
  constexpr std::size_t kind_at = 2, size_at = 3;
  constexpr double character_size = 4;
  if (type.size() <= size_at || type[kind_at] == 'O')
    return std::nullopt;
  const std::string_view rest = type.substr(size_at);
  const auto size = parse_number(rest.substr(0, rest.find_first_not_of("0123456789")));
  return size && type[kind_at] == 'U' ? character_size * *size : size;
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

NumpyArray::NumpyArray(const Input &input, std::string npy, std::string title, std::size_t place)
    : name(std::move(title)), place(place), bytes(std::move(npy))
{
  ByteReader reader(input, bytes, place, false);
  const std::string_view start = reader.take(npy_magic.size() + version_size);
  if (!is_npy(start))
    input.damaged(place, name + " is not a NumPy array");
  const bool is_version_1 = start[npy_magic.size()] == 1;
  const std::string_view header =
      reader.take(reader.count(is_version_1 ? little_endian::uint16 : little_endian::uint32));
  header_size = bytes.size() - reader.n_left();

  read_fields(input, entry(header, "descr"));
  by_columns = starts_with(entry(header, "fortran_order"), "True");
  read_shape(input, entry(header, "shape"));
  reader.expect(n_values(), element_size);
}

/// Records are described as "[('x', '<f4'), ('rgb', '|u1', (3,))]".
void NumpyArray::read_fields(const Input &input, std::string_view description)
{
  const auto refuse = [&]
  {
    input.fail(place,
               name + " is not an array of plain numbers: its type begins " +
                   in_quotes(description.substr(0, description.find(", 'fortran"))),
               "Save it as float32, float64 or integers.");
  };
  if (const std::optional<Scalar> plain = plain_type(description))
  {
    fields = {{"", *plain, 0}};
    element_size = plain->size;
    return;
  }
  if (!starts_with(description, "["))
    refuse();
  std::string_view rest = trim(description.substr(1));
  // Takes the text up to one of these marks, and the mark.
  const auto take = [&](const char *marks)
  {
    const std::size_t end = rest.find_first_of(marks);
    if (end == std::string_view::npos)
      refuse();
    const std::string_view text = rest.substr(0, end + 1);
    rest = trim(rest.substr(end + 1));
    return text;
  };
  while (starts_with(rest, "('"))
  {
    take("'");
    const std::string_view label = take("'");
    take(",");
    const std::string_view type = take(",)");
    double size = type_size(type).value_or(-1);
    if (size < 0 || type[0] != '\'')
      refuse();
    if (type.back() == ',')
    {
      for (const std::size_t extent : read_extents(input, take(")"), place))
        size *= double(extent);
      take(")");
    }
    else if (const auto plain = plain_type(type); plain && label.size() > 1)
      fields.push_back({to_lower(label.substr(0, label.size() - 1)), *plain, element_size});
    if (!(double(element_size) + size <= largest_count))
      input.damaged(place, name + " is larger than any file");
    element_size += static_cast<std::size_t>(size);
    if (starts_with(rest, ","))
      take(",");
  }
  if (fields.empty() || !starts_with(rest, "]"))
    refuse();
}

void NumpyArray::read_shape(const Input &input, std::string_view text)
{
  if (!starts_with(text, "(") || text.find(')') == std::string_view::npos)
    input.damaged(place, name + " has no shape");
  shape = read_extents(input, text, place);
  for (std::size_t d = 0; d < shape.size(); ++d)
  {
    (d == 0 ? n_rows : n_columns) *= shape[d];
    if (shape[d] != 1)
      long_axes.push_back(shape[d]);
  }
}

double NumpyArray::at(std::size_t index, const NumpyField &field) const
{
  std::size_t stored = index;
  if (by_columns)
  {
    stored = 0;
    for (auto extent = long_axes.rbegin(); extent != long_axes.rend(); index /= *extent++)
      stored = stored * *extent + index % *extent;
  }
  return field.type.load(&bytes[header_size + stored * element_size + field.offset]);
}

NumpyField NumpyArray::field(const Input &input, std::string_view wanted) const
{
  for (const NumpyField &candidate : fields)
    if (candidate.name == wanted)
      return candidate;
  input.fail(place,
             "the records of " + name + " have no number " + in_quotes(wanted) +
                 "; their first is " + in_quotes(fields[0].name),
             "Name the fields x, y and z, or save an array with the shape (n, 3).");
}

std::string NumpyArray::shape_text() const
{
  std::string text;
  for (const std::size_t extent : shape)
    text += (text.empty() ? "" : ", ") + std::to_string(extent);
  return '(' + text + (shape.size() == 1 ? ",)" : ")");
}

NumpyArchive::NumpyArchive(const Input &input)
    : input(input), archive(open_archive(input), zip_discard)
{
}

bool NumpyArchive::has(const std::string &name) const
{
  return zip_name_locate(archive.get(), (name + std::string(member_extension)).c_str(), 0) >= 0;
}

std::vector<std::string> NumpyArchive::names() const
{
  std::vector<std::string> found;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive.get(), 0); ++i)
    if (const char *const text = zip_get_name(archive.get(), i, 0))
      if (const std::string_view member = text;
          member.size() > member_extension.size() &&
          member.substr(member.size() - member_extension.size()) == member_extension)
        found.emplace_back(member.substr(0, member.size() - member_extension.size()));
  return found;
}

NumpyArray NumpyArchive::read_any(const std::string &name) const
{
  const std::string member = name + std::string(member_extension),
                    title = "the array " + in_quotes(name);
  zip_stat_t status;
  if (zip_stat(archive.get(), member.c_str(), 0, &status) != 0)
    input.fail(0, title + " is not in the archive", save_as_synthetic_trees);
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
  return {input, std::move(bytes), title, place};
}

NumpyArray NumpyArchive::read(const std::string &name, std::size_t n_columns,
                              std::optional<std::size_t> n_rows) const
{
  NumpyArray array = read_any(name);
  if (array.has_named_fields())
    input.fail(array.place, array.name + " is not an array of plain numbers",
               save_as_synthetic_trees);
  if (array.n_columns != n_columns || array.n_rows != n_rows.value_or(array.n_rows))
    input.fail(array.place,
               array.name + " is " + std::to_string(array.n_rows) + " x " +
                   std::to_string(array.n_columns) + " where " +
                   (n_rows ? std::to_string(*n_rows) : "n") + " x " + std::to_string(n_columns) +
                   " is expected",
               save_as_synthetic_trees);
  return array;
}
} // namespace plant_diffusion::formats
