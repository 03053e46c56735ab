#pragma once

#include "formats/containers/input.h"
#include <plant_diffusion/formats/read_skeleton.h>

namespace plant_diffusion::formats
{
/// In the order of the table of parsers.
std::vector<std::string> skeleton_format_names();

/// `read_skeleton` for a file's bytes. A MATLAB file must also lie at `input.file`.
SkeletonFile parse_skeleton(Input input, const SkeletonOptions &options);
} // namespace plant_diffusion::formats
