#pragma once

#include <plant_diffusion/base/vector.h>

#include <optional>
#include <string>
#include <vector>

namespace plant_diffusion::formats
{
/// Why a file's coordinates cannot give the plant's shape.
struct CoordinateFault
{
  /// Both as a warning's sentences.
  std::string warning() const;

  /// As `Input::fail` takes them.
  std::string cause, remedy;
  /// Whether so little of the shape is left that no result can be of use.
  bool is_ruinous = false;
  /// Whether a skeleton may have been drawn so, as a flat one is. No scan has that shape.
  bool may_be_drawn = false;
};

/// Tells from their values whether the points are in degrees, or were rounded too coarsely for
/// their extent, as six digits and 32-bit floats round map coordinates. Takes linear time.
///
/// The points must be finite and as the file gives them: not scaled, and not computed as the end
/// of a cylinder is. `stated_step` is the step of each axis in a format that has one, as LAS does.
std::optional<CoordinateFault> find_coordinate_fault(const std::vector<Vector3> &points,
                                                     const Vector3 &stated_step = Vector3::Zero());
} // namespace plant_diffusion::formats
