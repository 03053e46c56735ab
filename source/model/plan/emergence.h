#pragma once

// How a lateral comes out of another tube. Lengths are in radii of the lateral.

#include "spline/polyline.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
/// A lateral has come out at this height, where most of its section is clear of the host.
inline constexpr double exit_height = 0.7;

/// A point of a lateral, and the nearest one of a host.
struct Contact
{
  spline::PolylinePoint point, foot;

  /// Of the lateral's centerline above the host's surface.
  double height() const
  {
    return ((point.position - foot.position).norm() - foot.radius) / point.radius;
  }

  /// Where a walk along the lateral goes next.
  double next_s() const
  {
    // It takes this share of the height that is missing, so that it does not step far past the
    // exit, and at least `min_step`, so that it gets there.
    constexpr double step_share = 0.5, min_step = 0.35;
    return point.s + point.radius * std::max(min_step, step_share * (exit_height - height()));
  }

  /// The contact of another point of the lateral with the same host.
  Contact moved_to(const spline::PolylinePoint &next, const spline::Polyline &host) const
  {
    // The foot is sought within this many sums of the two radii, plus the step, of the last one.
    // So it cannot jump to another turn of the host.
    constexpr double search_window = 2;
    const double window = search_window * (foot.radius + next.radius) + std::abs(next.s - point.s);
    return {next, host.nearest(next.position, foot.s - window, foot.s + window)};
  }
};

/// The contact of a lateral's first point, near arc length `foot` of a host.
inline Contact first_contact(const spline::Polyline &lateral, const spline::Polyline &host,
                             double foot)
{
  const spline::PolylinePoint start = lateral.at(0);
  return Contact{start, host.at(foot)}.moved_to(start, host);
}
} // namespace plant_diffusion::model
