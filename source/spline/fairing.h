#pragma once

#include "spline/samples.h"

#include <optional>
#include <vector>

namespace plant_diffusion::spline
{
/// Unit tangents that a centerline must have at its ends, and whether the radii there are fixed
/// too: another tube is glued on.
struct EndTangents
{
  std::optional<Vector3> start, end;
};

/// The steepest change of radius per length. Sections are flat, so the cells of such a cone lean by
/// 52 degrees and have a scaled Jacobian of 0.6.
inline constexpr double max_taper = 1.3;

/// Takes out noise, and limits the taper in a way that keeps the volume of a swelling. The radius
/// stays at an end that has a tangent.
void fair_radii(std::vector<CenterlineSample> &samples, const EndTangents &ends);

/// Cuts each swelling down to gentle cones, so that its turns need less room.
void cut_swellings(std::vector<CenterlineSample> &samples, const EndTangents &ends);

/// Takes out noise and opens each turn until it is within `bend`, moving the points little. It may
/// add and remove samples. The ends stay, but a last point without a tangent gives way if it must.
void fair_positions(std::vector<CenterlineSample> &samples, const EndTangents &ends);

} // namespace plant_diffusion::spline
