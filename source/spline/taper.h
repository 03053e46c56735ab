#pragma once

#include <vector>

namespace plant_diffusion::spline
{
/// Lengths along a tube are measured in its radius, but that follows a swelling only up to this
/// taper. A shoulder is then resolved on the scale of its stalk.
inline constexpr double max_scale_taper = 0.25;

/// Radii along a line, joined by cones.
struct RadiusProfile
{
  /// The length of the cone that ends at each radius; the first is 0.
  std::vector<double> step, radius;
  /// Another tube is glued on at a fixed end.
  bool fixed_start = false, fixed_end = false;
};

/// The greatest radii that lie nowhere above the profile and change by at most `taper` per length.
std::vector<double> lower_envelope(const RadiusProfile &profile, double taper);

/// Cuts off each lump that is steeper than `taper` and either stands out by more than its length or
/// rests on a single radius.
void cut_spikes(RadiusProfile &profile, double taper);

/// Lowers radii until each cone is within its entry of `tapers`; only a fixed end raises any.
void cut_to_tapers(RadiusProfile &profile, const std::vector<double> &tapers);

/// The same, but keeps the volume: what a steep shoulder loses is added at its foot. No radius
/// rises above its entry of `ceilings`, and a constriction is not filled.
void spread_to_tapers(RadiusProfile &profile, const std::vector<double> &tapers,
                      const std::vector<double> &ceilings);

/// Averages each inner radius with its neighbours.
void smooth(RadiusProfile &profile);
} // namespace plant_diffusion::spline
