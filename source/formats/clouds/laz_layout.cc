// A record of variable length describes the compression. The points begin with the offset of a
// table of their chunks, which follows them.

#include "formats/clouds/laz_layout.h"
#include "base/text.h"

#include <cstdint>
#include <vector>

namespace plant_diffusion::formats
{
namespace
{
using namespace little_endian;

enum Compressor : std::uint8_t
{
  unchunked = 1,
  /// 2 packs points in chunks, and this in chunks that store each field apart, as a layer.
  layered = 3
};

/// The data of LASzip's record.
ByteReader find_description(const Input &input, const LasHeader &header)
{
  constexpr std::size_t reserved_size = 2, user_size = 16, title_size = 32;
  std::optional<ByteReader> description;
  ByteReader reader = bytes_from(input, header.header_size);
  for (std::size_t i = 0; i < header.n_variable_records; ++i)
  {
    reader.take(reserved_size);
    const bool is_laszip = starts_with(reader.take(user_size), "laszip encoded");
    reader.count(uint16); // the record's id
    const std::size_t size = reader.count(uint16);
    reader.take(title_size);
    const std::size_t place = reader.place();
    const std::string_view data = reader.take(size);
    if (is_laszip && description)
      input.damaged(place, "the compression is described twice");
    if (is_laszip)
      description = ByteReader(input, data, place);
  }
  if (!description || reader.place() > header.data_offset)
    input.damaged(header.header_size, "the points are marked as compressed (LAZ), but no record "
                                      "before them describes how");
  return *description;
}

/// A group of fields that has a compressor of its own.
struct Item
{
  std::size_t type, size, n_layers;
};

/// Those that make up a point of the header's format.
std::vector<Item> point_items(const LasHeader &header)
{
  constexpr Item point{6, 20, 0}, time{7, 8, 0}, colour{8, 6, 0}, wave{9, 29, 0};
  constexpr Item new_point{10, 30, 9}, new_colour{11, 6, 1}, infrared{12, 8, 2},
      new_wave{13, 29, 1};
  constexpr std::size_t extra_type = 0, new_extra_type = 14;
  static const std::vector<std::vector<Item>> formats = {{point},
                                                         {point, time},
                                                         {point, colour},
                                                         {point, time, colour},
                                                         {point, time, wave},
                                                         {point, time, colour, wave},
                                                         {new_point},
                                                         {new_point, new_colour},
                                                         {new_point, infrared},
                                                         {new_point, new_wave},
                                                         {new_point, infrared, new_wave}};
  std::vector<Item> items = formats.at(header.point_format);
  std::size_t size = 0;
  for (const Item &item : items)
    size += item.size;
  if (header.record_size > size)
  {
    const std::size_t n_extra = header.record_size - size;
    items.push_back(header.has_extended_format() ? Item{new_extra_type, n_extra, n_extra}
                                                 : Item{extra_type, n_extra, 0});
  }
  return items;
}

/// Checks the list of items, which `description` has reached, and returns the number of layers.
std::size_t check_items(const Input &input, ByteReader description, const LasHeader &header)
{
  const std::size_t place = description.place();
  const std::vector<Item> items = point_items(header);
  bool is_sound = description.count(uint16) == items.size();
  std::size_t n_layers = 0, size = 0;
  for (const Item &item : items)
  {
    // LASzip accepts the version 0, which means uncompressed, and then has no decoder for it.
    is_sound = is_sound && description.count(uint16) == item.type &&
               description.count(uint16) == item.size && description.count(uint16) > 0;
    n_layers += item.n_layers;
    size += item.size;
  }
  if (!is_sound || size != header.record_size)
    input.damaged(place, "the compressed fields are not those of the point format " +
                             std::to_string(header.point_format));
  return n_layers;
}

/// Returns the offset of the table.
std::size_t check_chunk_table(const Input &input, const LasHeader &header)
{
  const std::size_t size = input.content.size(), start = header.data_offset + int64.size;
  double offset = bytes_from(input, header.data_offset).number(int64);
  // A writer that cannot seek gives the offset at the end.
  if (offset == -1)
    offset = bytes_from(input, size - int64.size).number(int64);
  if (offset < double(start) || offset >= double(size))
    input.damaged(header.data_offset, "the compressed points should end at byte " +
                                          count_text(offset) + ", in a file of " +
                                          std::to_string(size));
  const auto end = static_cast<std::size_t>(offset);
  ByteReader table = bytes_from(input, end);
  table.count(uint32); // the table's version
  // A chunk begins with a whole record. The last may be empty.
  if (const std::size_t n_chunks = table.count(uint32);
      n_chunks > (end - start) / header.record_size + 1)
    input.damaged(end, "the compressed points cannot hold " + std::to_string(n_chunks) + " chunks");
  return end;
}

/// Each chunk has its first record, its count of points, the sizes of its layers, and the layers.
void check_layers(const Input &input, const LasHeader &header, std::size_t n_layers,
                  std::size_t end)
{
  const std::size_t start = header.data_offset + int64.size;
  ByteReader chunks(input, std::string_view(input.content).substr(start, end - start), start);
  for (std::size_t n_points = 0; n_points < header.n_points;)
  {
    chunks.take(header.record_size);
    n_points += chunks.count(uint32);
    std::size_t n_bytes = 0;
    for (std::size_t layer = 0; layer < n_layers; ++layer)
      n_bytes += chunks.count(uint32);
    chunks.take(n_bytes);
  }
}
} // namespace

void check_laz_layout(const Input &input, const LasHeader &header)
{
  if (double(header.n_points) * double(header.record_size) > largest_count)
    input.damaged(header.data_offset, "the points are larger than any file");
  input.check_unpacked(header.n_points * header.record_size, header.data_offset);

  constexpr std::size_t items_at = 32;
  ByteReader description = find_description(input, header);
  const std::size_t place = description.place(), compressor = description.count(uint16);
  description.take(items_at - uint16.size);
  const std::size_t n_layers = check_items(input, description, header);
  if (compressor < unchunked || compressor > layered || (compressor == layered) != (n_layers > 0))
    input.damaged(place,
                  "the compressor " + std::to_string(compressor) + " is not one for these points");
  if (compressor == unchunked)
    return;
  const std::size_t end = check_chunk_table(input, header);
  if (compressor == layered)
    check_layers(input, header, n_layers, end);
}
} // namespace plant_diffusion::formats
