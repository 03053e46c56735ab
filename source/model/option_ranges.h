#pragma once

#include "spline/basis.h"

namespace plant_diffusion::model
{
struct OptionRange
{
  double least, most;

  bool contains(double value) const { return least <= value && value <= most; }
};

/// The range of each of the `MeshOptions` on its own, for `find_fault` and for the keys. The upper
/// ends of the counts are far above any use, and catch a slip before it exhausts the memory.
namespace ranges
{
/// Below degree 2 a curve has kinks.
inline constexpr OptionRange smooth_degree{2, spline::max_spline_degree};
inline constexpr OptionRange radial_degree{1, spline::max_spline_degree};
inline constexpr OptionRange length_bins{0, 1000};
/// Each end of a centerline needs a control point for its place and one for its tangent.
inline constexpr OptionRange axial_control_points{4, 100000};
inline constexpr OptionRange radial_control_points{2, 100};
/// At 1 the wall would have no thickness.
inline constexpr OptionRange inner_radius_ratio{0, 0.95};
/// Vertices or control points around. With 8, a patch is two cells wide.
inline constexpr OptionRange points_around{8, 1024};
inline constexpr OptionRange radial_vertices{2, 1000};
inline constexpr OptionRange axial_vertices{2, 10000};
/// Few junctions can reach more, so a higher target would only make all of them fall back.
inline constexpr OptionRange target_quality{0, 0.6};
} // namespace ranges
} // namespace plant_diffusion::model
