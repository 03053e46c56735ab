// libFuzzer's entry point. FUZZ_READER chooses "skeleton:FORMAT", "cloud:FORMAT" or "table".
// A reader must throw InputError or return what it promises; anything else aborts.

#include "base/text.h"
#include "formats/clouds/parse_cloud.h"
#include "formats/containers/binary.h"
#include "formats/read_table.h"
#include "formats/skeletons/parse_skeleton.h"
#include <plant_diffusion/base/error.h>

#include <zlib.h>

#include <cstdlib>
#include <fstream>
#include <unordered_set>

namespace plant_diffusion
{
namespace
{
using namespace formats;

void require(bool holds)
{
  if (!holds)
    std::abort();
}

/// Recomputes the checksums of a zip archive's stored members, so that changes to them get through.
void mend_checksums(std::string &zip)
{
  const auto field = [&](std::size_t at, std::size_t size) {
    return at + size <= zip.size() ? std::size_t(Scalar{'u', size}.load(&zip[at])) : 0;
  };
  for (std::size_t entry = zip.find("PK\1\2"); entry != std::string::npos;
       entry = zip.find("PK\1\2", entry + 1))
  {
    const std::size_t header = field(entry + 42, 4), size = field(entry + 20, 4);
    const std::size_t data = header + 30 + field(header + 26, 2) + field(header + 28, 2);
    if (entry + 46 > zip.size() || data + size > zip.size() || field(entry + 10, 2) != 0)
      continue;
    const uLong sum = crc32(0, reinterpret_cast<const Bytef *>(&zip[data]), size);
    for (int i = 0; i < 4; ++i)
      zip[entry + 16 + i] = zip[header + 14 + i] = static_cast<char>(sum >> 8 * i);
  }
}

void check_skeleton(const SkeletonFile &file)
{
  std::unordered_set<NodeId> ids;
  for (const SkeletonNode &node : file.skeleton.nodes)
  {
    require(node.parent >= -1 && node.parent < int(ids.size()));
    require(ids.insert(node.id).second);
    require(node.position.allFinite() && std::isfinite(node.radius) && node.radius >= 0);
  }
  require(ids.size() >= 2 && !describe(file).empty());
  for (const Repair &repair : file.repairs)
    require(repair.position.allFinite() && std::isfinite(repair.size));
}

void run_reader(std::string_view reader, std::string bytes)
{
  const ReadLimits limits{1 << 20, 1 << 24, 100'000, 100'000, 200};
  const std::string format(reader.substr(reader.find(':') + 1));
  const Input input = [&]
  {
    if (format == "npz")
      mend_checksums(bytes);
    return Input{"fuzz_input", std::move(bytes), limits};
  }();
  if (reader == "table" || starts_with(input.content, "MATLAB"))
    std::ofstream(input.file, std::ios::binary) << input.content;

  if (reader == "table")
  {
    const Table table = read_table(input.file, limits);
    for (const TableRow &row : table.rows)
      require(row.cells.size() == table.header.cells.size());
  }
  else if (starts_with(reader, "cloud"))
    for (const Vector3 &point : parse_cloud(input, {format, 1, limits}).points)
      require(point.allFinite());
  else
  {
    SkeletonOptions options;
    options.format = format;
    options.allow_missing_radii = input.content.size() % 4 != 0;
    options.plant = input.content.size() % 7 == 0 ? 1 : 0;
    if (input.content.size() % 5 == 0)
      options.root_node = 2;
    check_skeleton(parse_skeleton(input, options));
  }
}
} // namespace
} // namespace plant_diffusion

extern "C" int LLVMFuzzerTestOneInput(const unsigned char *data, std::size_t size)
{
  static const char *const reader = std::getenv("FUZZ_READER");
  try
  {
    plant_diffusion::run_reader(reader ? reader : "skeleton:auto", std::string(data, data + size));
  }
  catch (const plant_diffusion::InputError &error)
  {
    plant_diffusion::require(error.cause.find('\n') == std::string::npos && !error.remedy.empty());
  }
  return 0;
}
