// LAS 1.0 to 1.4. Every point format begins with x, y and z as scaled integers.

#include "base/text.h"
#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/binary.h"

namespace plant_diffusion::formats
{
namespace
{
using namespace little_endian;

/// Offsets in the header.
constexpr std::size_t minor_version_at = 25, data_offset_at = 96, point_format_at = 104,
                      record_size_at = 105, count_at = 107, scale_at = 131, origin_at = 155,
                      long_count_at = 247;
/// The sizes of the header of LAS 1.0 and of point format 0. Later ones add to them.
constexpr std::size_t least_header_size = 227, least_record_size = 20;
/// LASzip sets one of the two highest bits of the point format.
constexpr std::size_t first_compressed_format = 64;
/// LAS 1.4 has a count of 64 bits, and may leave the older one at 0.
constexpr std::size_t long_count_version = 4;
} // namespace

void parse_las(CloudDraft &cloud)
{
  const Input &input = cloud.input;
  if (!starts_with(input.content, "LASF"))
    input.fail(0, "this is not a LAS file", "Set Skeleton/Point cloud format to auto.");
  const auto at = [&](std::size_t offset)
  {
    ByteReader reader(input, input.content, 0);
    reader.take(offset);
    return reader;
  };
  const auto triple = [](ByteReader reader, const Scalar &type) -> Vector3 {
    return {reader.number(type), reader.number(type), reader.number(type)};
  };

  if (at(point_format_at).count(uint8) >= first_compressed_format)
    input.fail(point_format_at, "the points are compressed (LAZ)",
               "Unpack the file to LAS, for example with laszip or CloudCompare.");
  const std::size_t record_size = at(record_size_at).count(uint16);
  const std::size_t data_offset = at(data_offset_at).count(uint32);
  const Vector3 scale = triple(at(scale_at), float64), origin = triple(at(origin_at), float64);
  if (record_size < least_record_size)
    input.damaged(record_size_at,
                  "a point cannot fit in " + std::to_string(record_size) + " bytes");
  if (data_offset < least_header_size)
    input.damaged(data_offset_at, "the points begin within the header");
  if ((scale.array() == 0).any())
    input.damaged(scale_at, "a scale factor is 0");
  cloud.step = scale;
  std::size_t n_points = at(count_at).count(uint32);
  if (n_points == 0 && at(minor_version_at).count(uint8) >= long_count_version)
    n_points = at(long_count_at).count(uint64);

  ByteReader records = at(data_offset);
  records.expect(n_points, record_size);
  cloud.reserve(n_points, count_at);
  for (std::size_t i = 0; i < n_points; ++i)
  {
    cloud.add(origin + scale.cwiseProduct(triple(records, int32)), records.place());
    records.take(record_size);
  }
}
} // namespace plant_diffusion::formats
