#pragma once

#include "formats/containers/input.h"
#include "formats/read_cloud.h"

#include <cstdint>
#include <vector>

namespace plant_diffusion::formats
{
/// The points of a cloud as a format's parser collects them, in the file's unit.
class CloudDraft
{
public:
  /// Why a point is left out.
  enum class Skip : std::uint8_t
  {
    at_origin,
    not_finite,
    no_echo,
    withheld,
    leaf
  };

  explicit CloudDraft(const Input &input) : input(input) {}

  /// Takes memory for a further count that the file is known to hold.
  void reserve(std::size_t n_points, std::size_t line);

  /// Adds a point unless it is a missing one: NaN, infinite or 0 0 0.
  void add(const Vector3 &point, std::size_t line);

  /// Counts a point that the file marks as none of the plant's.
  void skip(Skip reason, std::size_t line);

  /// Checks the coordinates and scales them. Fails if no point is left.
  CloudFile finish(double scale);

  const Input &input;
  /// The step of each coordinate, in a format that states one.
  Vector3 step = Vector3::Zero();
  std::vector<std::string> warnings;

private:
  void restore_lone_origin();

  std::vector<Vector3> points;
  /// Skipped points count towards the limit too.
  std::size_t n_read = 0, first_line = 1;
  /// One for each `Skip`.
  std::vector<SkippedPoints> skipped = {{"at 0 0 0"},
                                        {"with NaN or infinity"},
                                        {"without an echo (0 0 0)"},
                                        {"marked as withheld"},
                                        {"labelled as leaf"}};
  /// The last point that `add` found at the origin, and where it would stand in `points`.
  Vector3 origin_point = Vector3::Zero();
  std::size_t origin_index = 0;
};
} // namespace plant_diffusion::formats
