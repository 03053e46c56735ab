#include "formats/clouds/las_header.h"
#include "base/text.h"

namespace plant_diffusion::formats
{
namespace
{
using namespace little_endian;

/// Offsets in the header.
constexpr std::size_t minor_version_at = 25, header_size_at = 94, data_offset_at = 96,
                      variable_records_at = 100, record_size_at = 105, count_at = 107,
                      scale_at = 131, long_count_at = 247;
/// The sizes of the header of LAS 1.0 and of point format 0. Later ones add to them.
constexpr std::size_t least_header_size = 227, least_record_size = 20;
/// LASzip sets one of the two highest bits of the point format.
constexpr std::size_t first_compressed_format = 64;
constexpr std::size_t first_extended_format = 6, last_format = 10;
/// LAS 1.4 has a count of 64 bits, and may leave the older one at 0.
constexpr std::size_t long_count_version = 4;
} // namespace

ByteReader bytes_from(const Input &input, std::size_t offset)
{
  ByteReader reader(input, input.content, 0);
  reader.take(offset);
  return reader;
}

LasHeader::LasHeader(const Input &input)
{
  if (!starts_with(input.content, "LASF"))
    input.fail(0, "this is not a LAS file", "Set Skeleton/Point cloud format to auto.");
  const auto count = [&](std::size_t at, const Scalar &type)
  { return bytes_from(input, at).count(type); };

  is_compressed = count(point_format_at, uint8) >= first_compressed_format;
  point_format = count(point_format_at, uint8) % first_compressed_format;
  record_size = count(record_size_at, uint16);
  header_size = count(header_size_at, uint16);
  n_variable_records = count(variable_records_at, uint32);
  data_offset = count(data_offset_at, uint32);
  ByteReader numbers = bytes_from(input, scale_at);
  for (Vector3 *triple : {&scale, &origin})
    for (int d = 0; d < 3; ++d)
      (*triple)[d] = numbers.number(float64);
  for (int d = 0; d < 3; ++d)
    for (Vector3 *corner : {&high, &low})
      (*corner)[d] = numbers.number(float64);

  if (point_format > last_format)
    input.damaged(point_format_at, "LAS has no point format " + std::to_string(point_format));
  if (record_size < least_record_size)
    input.damaged(record_size_at,
                  "a point cannot fit in " + std::to_string(record_size) + " bytes");
  if (data_offset < least_header_size)
    input.damaged(data_offset_at, "the points begin within the header");
  if ((scale.array() == 0).any())
    input.damaged(scale_at, "a scale factor is 0");
  if (!scale.allFinite() || !origin.allFinite())
    input.damaged(scale_at, "a scale factor or an offset is not finite");
  n_points = count(count_at, uint32);
  if (n_points == 0 && count(minor_version_at, uint8) >= long_count_version)
    n_points = count(long_count_at, uint64);
  if (!is_compressed)
    bytes_from(input, data_offset).expect(n_points, record_size);
  input.check_points(n_points, count_at);
}

bool LasHeader::has_extended_format() const
{
  return point_format >= first_extended_format;
}
} // namespace plant_diffusion::formats
