#pragma once

#include "formats/containers/binary.h"
#include <plant_diffusion/base/vector.h>

namespace plant_diffusion::formats
{
/// The header of LAS 1.0 to 1.4, which LAZ shares.
struct LasHeader
{
  /// Fails if the header is damaged, or states more points than the limit.
  explicit LasHeader(const Input &input);

  /// The point whose record holds these integers.
  Vector3 position(const Vector3 &steps) const { return origin + scale.cwiseProduct(steps); }

  /// Whether the points have one of the formats 6 to 10, which LAS 1.4 added.
  bool has_extended_format() const;

  /// Where the point format stands, which marks compression too.
  static constexpr std::size_t point_format_at = 104;

  std::size_t n_points = 0, point_format = 0, record_size = 0;
  /// The header is followed by records of variable length, and those by the points.
  std::size_t header_size = 0, n_variable_records = 0, data_offset = 0;
  bool is_compressed = false;
  Vector3 scale, origin;
  /// The corners of the box that holds the points.
  Vector3 low, high;
};

/// Reads the input from `offset` on, and fails if it is shorter.
ByteReader bytes_from(const Input &input, std::size_t offset);
} // namespace plant_diffusion::formats
