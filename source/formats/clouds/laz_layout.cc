// A record of variable length describes the compression. The points begin with the offset of a
// table of their chunks, which follows them.

#include "formats/clouds/laz_layout.h"
#include "base/text.h"

#include <map>

namespace plant_diffusion::formats
{
namespace
{
using namespace little_endian;

enum Compressor
{
  unchunked = 1,
  chunked = 2,
  /// In chunks that store each field apart, as a layer.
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

/// The layers of the items that make up a point, whose list `description` has reached.
std::size_t count_layers(const Input &input, ByteReader description, const LasHeader &header)
{
  // By an item's type: the point itself, colour, colour with infrared, and waveform.
  static const std::map<std::size_t, std::size_t> layers = {{10, 9}, {11, 1}, {12, 2}, {13, 1}};
  constexpr std::size_t extra_bytes_type = 14; // a layer for each byte
  const std::size_t place = description.place(), n_items = description.count(uint16);
  std::size_t n_layers = 0, record_size = 0;
  for (std::size_t i = 0; i < n_items; ++i)
  {
    const std::size_t type = description.count(uint16), size = description.count(uint16);
    description.count(uint16); // the item's version
    record_size += size;
    if (type == extra_bytes_type)
      n_layers += size;
    else if (layers.count(type) > 0)
      n_layers += layers.at(type);
  }
  if (record_size != header.record_size)
    input.damaged(place, "the compressed fields do not add up to a point");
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
  const std::size_t n_layers = count_layers(input, description, header);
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
