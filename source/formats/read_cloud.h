#pragma once

#include <plant_diffusion/base/vector.h>
#include <plant_diffusion/formats/read_limits.h>

#include <string>
#include <vector>

namespace plant_diffusion
{
struct CloudFileOptions
{
  /// One of `cloud_formats()`, or "auto" to tell it from the content.
  std::string format = "auto";
  /// Multiplies coordinates as read.
  double scale = 1;
  ReadLimits limits;
};

/// The names of the formats that can be read.
std::vector<std::string> cloud_formats();

/// Reads at least one point, and only finite ones. Throws InputError.
std::vector<Vector3> read_cloud(const std::string &path, const CloudFileOptions &options = {});
} // namespace plant_diffusion
