#include "formats/clouds/parse_cloud.h"
#include "formats/clouds/cloud_parsers.h"
#include "formats/containers/signature.h"

#include <array>

namespace plant_diffusion::formats
{
namespace
{
constexpr std::array<std::pair<std::string_view, void (*)(CloudDraft &)>, 5> parsers = {{
    {"las", parse_las},
    {"npz", parse_numpy_cloud},
    {"pcd", parse_pcd},
    {"ply", parse_ply_cloud},
    {"xyz", parse_xyz},
}};
} // namespace

std::vector<std::string> cloud_format_names()
{
  std::vector<std::string> names;
  names.reserve(parsers.size());
  for (const auto &parser : parsers)
    names.emplace_back(parser.first);
  return names;
}

CloudFile parse_cloud(Input input, const CloudFileOptions &options)
{
  check_format_name(input, options.format, cloud_format_names(), "Skeleton/Point cloud format");
  std::string format = decode_and_identify(input);
  if (options.format != "auto")
    format = options.format;
  else if (format.empty())
    format = "xyz";

  CloudDraft cloud(input);
  for (const auto &[name, parse] : parsers)
    if (name == format)
      parse(cloud);
  CloudFile file = cloud.finish(options.scale);
  file.format = format;
  return file;
}
} // namespace plant_diffusion::formats
