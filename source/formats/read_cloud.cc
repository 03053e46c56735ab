#include "formats/read_cloud.h"
#include "formats/clouds/parse_cloud.h"

namespace plant_diffusion
{
std::vector<std::string> cloud_formats()
{
  return formats::cloud_format_names();
}

CloudFile read_cloud(const std::string &path, const CloudFileOptions &options)
{
  return formats::parse_cloud({path, formats::read_bytes(path, options.limits), options.limits},
                              options);
}

std::string describe(const std::vector<SkippedPoints> &skipped)
{
  std::string text;
  for (const auto &[reason, count] : skipped)
    text += (text.empty() ? "" : ", ") + std::to_string(count) +
            (count == 1 ? " point " : " points ") + reason;
  return text;
}
} // namespace plant_diffusion
