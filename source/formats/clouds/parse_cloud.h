#pragma once

#include "formats/containers/input.h"
#include "formats/read_cloud.h"

namespace plant_diffusion::formats
{
/// In the order of the table of parsers.
std::vector<std::string> cloud_format_names();

/// `read_cloud` for a file's bytes.
CloudFile parse_cloud(Input input, const CloudFileOptions &options);
} // namespace plant_diffusion::formats
