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

/// Points of a file that are no part of the cloud.
struct SkippedPoints
{
  /// Follows the count in a message, as "at 0 0 0" does.
  std::string reason;
  std::size_t count = 0;
};

struct CloudFile
{
  /// At least one, and all finite.
  std::vector<Vector3> points;
  /// One of `cloud_formats()`.
  std::string format;
  /// An entry for each reason that occurred.
  std::vector<SkippedPoints> skipped;
  std::vector<std::string> warnings;
};

/// The names of the formats that can be read.
std::vector<std::string> cloud_formats();

/// Throws InputError.
CloudFile read_cloud(const std::string &path, const CloudFileOptions &options = {});

/// "3000 points at 0 0 0, 1 point marked as withheld"
std::string describe(const std::vector<SkippedPoints> &skipped);
} // namespace plant_diffusion
