#include "formats/containers/vtk_file.h"
#include "base/text.h"
#include "formats/containers/compression.h"
#include "formats/containers/lines.h"

#include <algorithm>
#include <cstdint>

namespace plant_diffusion::formats
{
namespace
{
constexpr std::size_t npos = std::string_view::npos;

/// Appended bytes are not XML, so the parser gets the file without them.
std::string without_appended_data(const std::string &content)
{
  const std::size_t start = content.find("<AppendedData");
  return start == npos ? content : content.substr(0, start) + "</VTKFile>";
}

/// Decodes up to the first foreign character, and stops once it has `most` bytes. VTK encodes the
/// sizes and the data apart, so padding may stand in the middle.
std::string decode_base64(std::string_view text, std::size_t most)
{
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  constexpr unsigned digit_bits = 6, byte_bits = 8;
  std::string bytes;
  unsigned bits = 0, n_bits = 0;
  for (std::size_t i = 0; i < text.size() && bytes.size() < most; ++i)
    if (const std::size_t digit = digits.find(text[i]); digit != npos)
    {
      bits = (bits & 0xFF) << digit_bits | digit;
      n_bits += digit_bits;
      if (n_bits >= byte_bits)
      {
        n_bits -= byte_bits;
        bytes += static_cast<char>(bits >> n_bits & 0xFF);
      }
    }
    else if (text[i] == '=')
      n_bits = 0;
    else if (!trim(text.substr(i, 1)).empty())
      break;
  return bytes;
}

/// The text of an array, which InformationKey elements may precede.
std::string_view text_of(pugi::xml_node array)
{
  return array.text().get();
}
} // namespace

VtkFile::VtkFile(const Input &input)
    : xml(input, without_appended_data(input.content), "vtkfile"), input(input)
{
  size_type = {'u',
               attribute_named(xml.root(), "header_type") == "UInt64" ? sizeof(std::uint64_t)
                                                                      : sizeof(std::uint32_t),
               attribute_named(xml.root(), "byte_order") == "BigEndian"};
  const std::string_view content = input.content;
  const std::size_t start = content.find("<AppendedData"), underscore = content.find('_', start);
  if (underscore != npos)
  {
    appended = content.substr(underscore + 1);
    appended_is_raw = content.substr(start, underscore - start).find("base64") == npos;
  }
}

std::string VtkFile::unpack(ByteReader &reader, std::size_t n_bytes) const
{
  const std::size_t place = reader.place();
  const auto check_size = [&](double n_stored)
  {
    if (n_stored != n_bytes)
      input.damaged(place, "an array has " + count_text(n_stored) + " bytes where " +
                               std::to_string(n_bytes) + " are expected");
  };
  const std::string_view compressor = attribute_named(xml.root(), "compressor");
  if (compressor.empty())
  {
    check_size(reader.count(size_type));
    return std::string(reader.take(n_bytes));
  }
  if (compressor != "vtkZLibDataCompressor")
    input.fail(xml.line(xml.root()),
               "the compressor " + in_quotes(compressor) + " is not supported",
               "Save the file with ZLib compression, or with none.");

  const std::size_t n_blocks = reader.count(size_type), block_size = reader.count(size_type),
                    last_size = reader.count(size_type);
  reader.expect(n_blocks, size_type.size);
  check_size(last_size > 0 ? (n_blocks - 1.0) * block_size + last_size
                           : double(n_blocks) * block_size);
  input.check_unpacked(n_bytes, place);
  ByteReader sizes = reader;
  reader.take(n_blocks * size_type.size);
  std::string bytes;
  for (std::size_t b = 0; b < n_blocks; ++b)
    bytes += inflate_bytes(input, reader.take(sizes.count(size_type)),
                           std::min(block_size, n_bytes - bytes.size()), place);
  check_size(bytes.size());
  return bytes;
}

std::string VtkFile::read_bytes(pugi::xml_node array, std::size_t n_bytes) const
{
  const std::size_t line = xml.line(array);
  std::string_view stored = text_of(array);
  if (attribute_named(array, "format") == "appended")
  {
    const std::size_t offset = input.count(attribute_named(array, "offset"), line, "the offset");
    if (offset >= appended.size())
      input.damaged(line, "the array begins beyond the end of the appended data");
    stored = appended.substr(offset);
    if (appended_is_raw)
    {
      ByteReader reader(input, stored, stored.data() - input.content.data());
      return unpack(reader, n_bytes);
    }
  }
  // Appended arrays follow each other without a mark, so decoding stops at a generous bound: small
  // compressed blocks with their sizes can take more room than the values do.
  constexpr std::size_t max_growth = 4, max_overhead = 1024;
  const std::string decoded = decode_base64(stored, max_growth * n_bytes + max_overhead);
  ByteReader reader(input, decoded, line, false);
  return unpack(reader, n_bytes);
}

std::vector<double> VtkFile::read(pugi::xml_node array, std::size_t n_values) const
{
  if (n_values == 0)
    return {};
  const std::size_t line = xml.line(array);
  const std::string name = "the array " + in_quotes(attribute_named(array, "name"));
  const std::string_view format = attribute_named(array, "format");
  std::vector<double> values;
  if (format != "binary" && format != "appended")
  {
    const std::string what = "a value of " + name;
    for (Lines lines(text_of(array)); lines.next();)
      for (const std::string_view word : split_words(lines.text))
        values.push_back(input.number(word, line + lines.number - 1, what));
    if (values.size() != n_values)
      input.damaged(line, name + " has " + std::to_string(values.size()) + " values where " +
                              std::to_string(n_values) + " are expected");
    return values;
  }

  const auto type = scalar_named(attribute_named(array, "type"), size_type.big_endian);
  if (!type)
    input.damaged(line,
                  name + " has the unknown type " + in_quotes(attribute_named(array, "type")));
  const std::string bytes = read_bytes(array, n_values * type->size);
  values.resize(n_values);
  for (std::size_t i = 0; i < n_values; ++i)
    values[i] = type->load(&bytes[i * type->size]);
  return values;
}
} // namespace plant_diffusion::formats
