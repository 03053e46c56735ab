// LAS 1.0 to 1.4. Every point format begins with x, y and z as scaled integers.

#include "formats/clouds/cloud_parsers.h"
#include "formats/clouds/laz.h"

namespace plant_diffusion::formats
{
namespace
{
/// The byte of a record with the flag "withheld", which marks a deleted point, and its bit there.
constexpr std::size_t flags_at = 15;
constexpr unsigned withheld_bit = 1 << 7, extended_withheld_bit = 1 << 2;
} // namespace

void parse_las(CloudDraft &cloud)
{
  const LasHeader header(cloud.input);
  cloud.step = header.scale;
  if (header.is_compressed)
    return read_laz_points(cloud, header);

  const unsigned withheld = header.has_extended_format() ? extended_withheld_bit : withheld_bit;
  ByteReader records = bytes_from(cloud.input, header.data_offset);
  cloud.reserve(header.n_points, header.data_offset);
  for (std::size_t i = 0; i < header.n_points; ++i)
  {
    const std::size_t place = records.place();
    const std::string_view record = records.take(header.record_size);
    const auto steps = [&](std::size_t d)
    { return little_endian::int32.load(&record[d * little_endian::int32.size]); };
    if ((static_cast<unsigned char>(record[flags_at]) & withheld) != 0)
      cloud.skip(CloudDraft::Skip::withheld, place);
    else
      cloud.add(header.position({steps(0), steps(1), steps(2)}), place);
  }
}
} // namespace plant_diffusion::formats
