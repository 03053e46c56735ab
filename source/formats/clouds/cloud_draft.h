#pragma once

#include "formats/containers/input.h"
#include <plant_diffusion/base/vector.h>

#include <vector>

namespace plant_diffusion::formats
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
} // namespace plant_diffusion::formats
