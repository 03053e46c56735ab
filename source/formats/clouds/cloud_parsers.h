#pragma once

#include "formats/input.h"
#include "formats/read_cloud.h"

namespace plant_diffusion
{
/// The points of a cloud as a format's parser collects them.
struct CloudDraft
{
  /// Takes memory for a count that the file is known to hold.
  void reserve(std::size_t n_points, std::size_t line);

  /// Fails unless the point is finite.
  void add(const Vector3 &point, std::size_t line);

  const Input &input;
  double scale = 1;
  std::vector<Vector3> points;
};

void parse_las(CloudDraft &cloud);
void parse_numpy_cloud(CloudDraft &cloud);
void parse_pcd(CloudDraft &cloud);
void parse_ply_cloud(CloudDraft &cloud);
void parse_xyz(CloudDraft &cloud);

/// `read_cloud` for a file's bytes.
std::vector<Vector3> parse_cloud(Input input, const CloudFileOptions &options);
} // namespace plant_diffusion
