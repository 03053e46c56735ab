#include "model/build/graft.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
// Lengths are in radii of the lateral, unless they name another.

/// The tangent of the largest angle by which a base leans around its host, where the wall falls
/// away under it.
constexpr double max_tilt_around = 0.3;
/// A direction counts as rising from the wall by at least this sine, so that one along the wall or
/// into it still has a tilt.
constexpr double min_rise = 0.2;
/// Keeps a divisor above 0, and the argument of a root from falling below it.
constexpr double rounding = 1e-12;
/// Bounds on `Site::wall_speed`, which tends to 0 inside a tight bend and divides lengths.
constexpr double min_wall_speed = 0.4, max_wall_speed = 2;

/// The exit is sought in steps of this length, up to 3 radii beyond the anchor.
constexpr double exit_step = 0.25;
constexpr int max_exit_steps = 12;
/// A step that gains less height than this runs along the wall, and going on would not help.
constexpr double min_height_gain = 0.04;
/// The heading is taken this far ahead, since the lateral goes on that way from its collar.
constexpr double heading_lead = 0.5;
/// A turn from the base to the heading below this angle, in radians, needs no room.
constexpr double negligible_turn = 0.1;
/// A larger turn needs the height of a collar, and that of an arc of this radius.
constexpr double collar_height = 1.3, turning_radius = 2;
/// How far a nearest point is sought, in radii of the axis on which it lies.
constexpr double search_reach = 2;

/// The wall to leave at each end of a base: a share of that which is free beside it, and a share of
/// its radius. More gives better cells there, and fewer patches on a length of the host.
constexpr double margin_per_free_arc = 0.35, margin_per_radius = 0.12;
/// A patch asks for at least this length per width, so that the host's cells in it are not flat.
constexpr double min_patch_aspect = 0.7;
/// In a patch too short for its margins, the base still gets this share of the length.
constexpr double min_base_share = 0.85;
/// A base may leave the middle of its patch by the lesser of these shares: of half the patch's
/// angle, and of the angle that is free beside it. More would squeeze the cells on that side.
constexpr double play_per_half_angle = 0.3, play_per_free_angle = 0.5;
/// The direction depends on where the base is, and the room for the base on the direction.
constexpr int n_base_passes = 2;

/// A lateral wider than its patch gets an oval base, which is longer by this power of what it lacks
/// in width. The collar is wider and squarer than that oval, which makes up the rest.
constexpr double oval_exponent = 0.6;
/// The top of a collar, in mean radii of its base: how wide it may be, and how far it clears the
/// wall. A wider or lower top would fold the fillet below it.
constexpr double flare = 1.25, clearance = 0.85;
/// An apron has a ring for each halving from the patch's width to the base's, beyond this many,
/// which the fillet spans alone.
constexpr double n_halvings_in_fillet = 0.5;
/// A fillet has this many sections, and one more for each so many lines around, so that its cells
/// shrink with the others on a finer grid.
constexpr int min_fillet_sections = 2, n_lines_per_fillet_section = 12;
/// A fillet's tangent may vanish at its start, which skews short cells. So with more sections than
/// on the default grid it is blended with its chord, by up to this share.
constexpr double max_chord_share = 0.5;
constexpr int n_default_fillet_sections = 3;
/// How deep below the host's outer wall the inner surface turns, in thicknesses of the lateral's
/// wall. It rises more steeply from the rim where a core stands on it.
constexpr double hollow_corner_depth = 0.5, solid_corner_depth = 0.1;

/// A tip within this length of the collar may be too short to bend, and within `unbendable_length`
/// it is so whichever way it points.
constexpr double max_stub_length = 2, unbendable_length = 0.5;
/// A stub is at least this long, so that its cells are not flat.
constexpr double min_stub_length = 0.4;
/// A lateral below this whole length is no more than a bump on its host.
constexpr double max_bump_length = 3;
/// A lateral returns to its polyline over this many times its distance from it. A shorter way
/// keeps nearer to the skeleton, and bends more.
constexpr double return_length_per_offset = 1.8;
/// From more than three radii away it heads back more steeply, since its two bends then have room:
/// over this length, and this many times the distance.
constexpr double far_return_length = 4, far_return_length_per_offset = 0.5;
/// That shift pulls samples apart; they are subdivided to this distance.
constexpr double max_shifted_spacing = 0.9;
} // namespace

/// A point of the host's wall, with the directions along, around and out of it.
struct Graft::Site
{
  double u, theta;
  Vector3 position, along, around, normal;
  double host_radius;
  /// The length on the wall per parameter: below 1 inside a bend.
  double wall_speed;

  /// The tangents of a direction's angles from the normal, along and around, within limits.
  std::array<double, 2> tilts(const Vector3 &direction, double most) const
  {
    const double up =
        std::max(direction.dot(normal), min_rise * direction.norm()) + rounding * host_radius;
    const double most_around = std::min(most, max_tilt_around);
    return {std::clamp(direction.dot(along) / up, -most, most),
            std::clamp(direction.dot(around) / up, -most_around, most_around)};
  }
};

/// The oval cylinder with which a lateral meets the wall.
struct Graft::Base
{
  Site site;
  /// Its semi-axes, around and along the host.
  double width, length;
  std::array<double, 2> tilts;
};

Graft::Site Graft::site_at(double u, double theta) const
{
  const Vector3 position = volume.at(theta, u).outer, spoke = position - centerline.curve.at(u);
  const Vector3 velocity = centerline.curve.at(u, 1), tangent = velocity.normalized();
  const spline::Frame frame = spline::make_frame(tangent, spoke);
  const double wall_speed =
      velocity.norm() - spoke.dot(centerline.curve.at(u, 2)) / velocity.norm();
  return {u,
          theta,
          position,
          tangent,
          frame.binormal,
          frame.normal,
          spoke.norm(),
          std::clamp(wall_speed, min_wall_speed, max_wall_speed)};
}

/// The wall to leave between a base and the ends of its patch. The narrower the lateral, the more,
/// or the cells from the patch's corners to it would be slivers.
double Graft::margin(double radius, double host_radius) const
{
  const double free_angle = half_angle - std::asin(std::min(radius / host_radius, 1.0));
  return margin_per_free_arc * host_radius * std::max(free_angle, 0.0) + margin_per_radius * radius;
}

/// The point at a share of the way from the host's centerline to its wall.
Vector3 Graft::below(double u, double theta, double share) const
{
  const Vector3 centre = centerline.curve.at(u);
  return centre + share * (volume.at(theta, u).outer - centre);
}

Graft::Graft(const Centerline &host_centerline, const spline::SplineVolume &host_volume,
             const PartAxis &lateral, const GraftStyle &style, const SectionLayout &layout,
             const SectionLayout &host_layout)
    : centerline(host_centerline), volume(host_volume), lateral(lateral), style(style),
      layout(layout), host_layout(host_layout), half_angle(pi * layout.width / host_layout.n_around)
{
  // A lateral that leaves at a shallow angle gets a steeper base. That base goes as far along as
  // the lateral must to have room for the turn back, or it would overshoot into its neighbours.
  const spline::PolylinePoint anchor = lateral.polyline.at(lateral.attachment.anchor);
  Site site{};
  site.u = centerline.u_at(lateral.attachment.foot);
  double tilt = 0, height = -HUGE_VAL;
  for (int step = 0; step <= max_exit_steps; ++step)
  {
    const spline::PolylinePoint point =
        lateral.polyline.at(lateral.attachment.anchor + exit_step * step * anchor.radius);
    const double u =
        centerline.project(point.position, site.u, search_reach * centerline.radius_at(site.u));
    const Vector3 centre = centerline.curve.at(u),
                  heading = lateral.polyline.direction(point.s + heading_lead * point.radius,
                                                       point.radius);
    const spline::Frame frame =
        spline::make_frame(centerline.curve.tangent(u), volume.at(0, u).outer - centre);
    const Site here = site_at(u, frame.angle_of(point.position - centre) / (2 * pi));
    const double above = (point.position - here.position).dot(here.normal);
    if (above < height + min_height_gain * anchor.radius)
      break;
    site = here;
    height = above;
    exit = point.s;
    tilt = site.tilts(heading, style.max_tilt)[0];
    const double turn = spline::angle_between(heading, site.normal + tilt * site.along);
    if (turn < negligible_turn ||
        height > (collar_height + turning_radius * (1 - std::cos(turn))) * anchor.radius)
      break;
  }
  height = std::max(height, 0.0);
  const double radius = style.narrowing * std::min(anchor.radius, site.host_radius);
  base_width = std::min(radius, style.narrowing * site.host_radius * std::sin(half_angle));
  base_length = radius * std::pow(radius / base_width, oval_exponent);
  const double least = margin(base_width, site.host_radius);
  const double ample = std::max(base_length * std::hypot(1, tilt) + least,
                                min_patch_aspect * half_angle * site.host_radius);
  requested = {
      site.u - height * tilt / site.wall_speed,    site.theta,       2 * ample / site.wall_speed,
      2 * (base_length + least) / site.wall_speed, site.host_radius, anchor.radius};
}

Graft::Base Graft::fit_base(double u_first, double u_last, double theta_middle) const
{
  const double u_middle = 0.5 * (u_first + u_last);
  const Site middle = site_at(u_middle, theta_middle);
  const double half_length = 0.5 * (u_last - u_first) * middle.wall_speed;
  double width = std::min(base_width, middle.host_radius * std::sin(half_angle));
  const double within_margins = half_length - margin(width, middle.host_radius);
  const double length =
      std::min(base_length, std::max(within_margins, min_base_share * half_length));
  // A base takes from the margins only to keep its size, and not to lean or slide.
  const double room = std::max(within_margins, length);
  width = std::min(width, length);

  const double play = std::min(
      play_per_half_angle * half_angle,
      play_per_free_angle * (half_angle - std::asin(std::min(width / middle.host_radius, 1.0))));
  const double turn = std::clamp(2 * pi * std::remainder(requested.theta - theta_middle, 1.0),
                                 -std::max(play, 0.0), std::max(play, 0.0));
  const double most_tilt = std::sqrt(room * room / (length * length) - 1 + rounding);
  Base base{middle, width, length, {}};
  for (int pass = 0; pass < n_base_passes; ++pass)
  {
    const double shift = std::abs(base.site.u - requested.u) * middle.wall_speed;
    const Vector3 aim = lateral.polyline.at(exit + requested.lateral_radius + shift).position;
    base.tilts = base.site.tilts(aim - base.site.position, std::min(style.max_tilt, most_tilt));
    const double slide =
        std::max(0.0, room - length * std::hypot(1, base.tilts[0])) / middle.wall_speed;
    base.site = site_at(std::clamp(requested.u, u_middle - slide, u_middle + slide),
                        theta_middle + turn / (2 * pi));
  }
  return base;
}

Collar Graft::make_collar(const Patch &patch, const PatchLayout &patches) const
{
  // Patches lie only on grades whose lines are evenly spaced.
  const int n = layout.n_around, n_host = host_layout.n_around;
  const double *rows = &patches.rows[patch.first_row];
  const double theta_first = static_cast<double>(patch.column) / n_host;
  const double theta_last = theta_first + static_cast<double>(layout.width) / n_host;
  const Base base = fit_base(rows[0], rows[layout.height], 0.5 * (theta_first + theta_last));
  const Site &site = base.site;

  const Vector3 base_direction =
      (site.normal + base.tilts[0] * site.along + base.tilts[1] * site.around).normalized();
  const double upright = base_direction.dot(site.normal),
               leaning = std::sqrt(std::max(0.0, 1 - upright * upright));
  const double mean_radius = std::sqrt(base.width * base.length);
  const double top_radius =
      std::min(style.narrowing * requested.lateral_radius, flare * mean_radius);
  const double length = (top_radius * leaning + clearance * mean_radius) / upright;
  const spline::Frame oval = spline::make_frame(base_direction, site.around),
                      frame = oval.turned(-pi * (layout.height % 2) / n);
  Collar collar{{}, {site.position + length * base_direction, frame, top_radius}, exit, 0};
  collar.shift = (site.position - site_at(requested.u, requested.theta).position).norm();
  const std::vector<Vector3> top = layout.circle(collar.top.position, frame, top_radius);

  // Where a line of the base cylinder meets the wall at a depth, as (u, theta, share of radius).
  const auto footprint = [&](const Vector3 &spoke, double depth)
  {
    const Vector3 flat = spoke - spoke.dot(site.normal) / upright * base_direction;
    const double radius = site.host_radius - depth;
    const double y =
        std::clamp((flat.dot(site.around) - depth * base.tilts[1]) / radius, -1.0, 1.0);
    const double drop = site.host_radius - radius * std::sqrt(1 - y * y);
    const double u = site.u + (flat.dot(site.along) - drop * base.tilts[0]) / site.wall_speed;
    return Vector3(std::clamp(u, rows[0], rows[layout.height]),
                   std::clamp(site.theta + std::asin(y) / (2 * pi), theta_first, theta_last),
                   radius / site.host_radius);
  };

  // A narrow lateral first gets an apron of rings on the wall, each half as wide as the last. Then
  // both surfaces round the corner at the footprint as quadratic Bezier curves.
  const int n_apron =
      std::max(0, static_cast<int>(std::log2(half_angle * site.host_radius / base.width) -
                                   n_halvings_in_fillet));
  const int n_fillet = min_fillet_sections + n / n_lines_per_fillet_section;
  const double chord_share =
      max_chord_share *
      std::max(0.0, 1 - static_cast<double>(n_default_fillet_sections) / n_fillet);
  const double corner_depth = layout.solid ? solid_corner_depth : hollow_corner_depth;
  collar.sections.assign(n_apron + n_fillet, std::vector<Vector3>(layout.n_points));
  for (int j = 0; j < n; ++j)
  {
    const auto [x, y] = layout.grid[j];
    const Vector3 rim(rows[y], theta_first + static_cast<double>(x) / n_host, 1);
    const Vector3 radial = frame.radial(2 * pi * j / n);
    const Vector3 spoke = base.width * radial.dot(oval.normal) * oval.normal +
                          base.length * radial.dot(oval.binormal) * oval.binormal;
    const double ratio = layout.inner_radius(j);
    const Vector3 outer_foot = footprint(spoke, 0);
    const Vector3 inner_foot = footprint(ratio * spoke, corner_depth * (1 - ratio) * base.width);
    const auto place = [this](const Vector3 &at) { return below(at[0], at[1], at[2]); };
    const Vector3 inner_rim(rim[0], rim[1], host_layout.inner_radius((patch.column + x) % n_host));
    for (const auto &[point, from, foot] :
         {std::tuple(layout.outer(j), rim, outer_foot), std::tuple(j, inner_rim, inner_foot)})
    {
      for (int k = 0; k <= n_apron; ++k)
        collar.sections[k][point] =
            place(from + (1 - std::exp2(-k)) / (1 - std::exp2(-n_apron - 1)) * (foot - from));
      const Vector3 start = collar.sections[n_apron][point], corner = place(foot);
      for (int k = 1; k < n_fillet; ++k)
      {
        const double t = static_cast<double>(k) / n_fillet;
        const Vector3 curve =
            corner + (1 - t) * (1 - t) * (start - corner) + t * t * (top[point] - corner);
        collar.sections[n_apron + k][point] =
            curve + chord_share * (start + t * (top[point] - start) - curve);
      }
    }
  }
  for (std::vector<Vector3> &section : collar.sections)
    layout.fill_core(section);
  return collar;
}

std::vector<spline::CenterlineSample>
samples_from_collar(const PartAxis &lateral, const Collar &collar, double to, double bend)
{
  const Joint &top = collar.top;
  const spline::Polyline &polyline = lateral.polyline;
  const double anchor = collar.exit, radius = polyline.at(anchor).radius;
  const bool is_tip = !lateral.end && to == polyline.length();
  double from = polyline.nearest(top.position, anchor - radius, anchor + search_reach * radius).s;
  const Vector3 to_end = polyline.at(to).position - top.position;
  const double ahead = to_end.dot(top.frame.tangent);
  std::vector<spline::CenterlineSample> samples;
  // A lateral that is too short to bend, or no more than a bump on its host, is a straight stub.
  const double stub = std::max(ahead, min_stub_length * top.radius);
  // A tip below the top lies in the collar or the host, so only a miss to the side counts.
  const double miss = (to_end - ahead * top.frame.tangent).norm() - top.radius;
  const bool is_bump = to < max_bump_length * polyline.points[0].radius;
  if (is_tip && to - from < max_stub_length * radius &&
      (ahead < radius || to - from < unbendable_length * radius) &&
      (miss < polyline.at(to).radius || is_bump))
  {
    constexpr double n_steps = spline::min_sample_steps;
    for (int k = 0; k <= spline::min_sample_steps; ++k)
      samples.push_back({top.position + k / n_steps * stub * top.frame.tangent, top.radius,
                         from + k / n_steps * (to - from), bend});
    return samples;
  }

  from = std::max(0.0, std::min(from, to - radius));
  samples = spline::resample(polyline, from, to, bend);
  const Vector3 offset = top.position - samples[0].position;
  const double way =
      std::min(return_length_per_offset * offset.norm(),
               far_return_length * radius + far_return_length_per_offset * offset.norm());
  const double reach = std::min(std::max(radius, way), to - from);
  for (spline::CenterlineSample &sample : samples)
    sample.position += std::max(0.0, 1 - (sample.s - from) / reach) * offset;
  samples[0].position = top.position;
  samples[0].radius = top.radius;
  return spline::subdivide(samples, max_shifted_spacing * radius);
}
} // namespace plant_diffusion::model
