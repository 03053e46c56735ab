#include "formats/read_cloud.h"
#include "formats/clouds/parse_cloud.h"

namespace plant_diffusion
{
std::vector<std::string> cloud_formats()
{
  return formats::cloud_format_names();
}

std::vector<Vector3> read_cloud(const std::string &path, const CloudFileOptions &options)
{
  return formats::parse_cloud({path, formats::read_bytes(path, options.limits), options.limits},
                              options);
}
} // namespace plant_diffusion
