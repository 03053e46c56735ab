#include "model/build/section_spacing.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// The angle by which the wall may turn or twist from one section to the next: 20 degrees, about
/// that between two lines on the default grid.
constexpr double max_turn = 0.35;
/// The same inside a fork, whose crotch turns sharply but is concave and cannot fold.
constexpr double max_turn_in_fork = 0.65;
/// The logarithm of the largest ratio of the radii at the ends of a slice. Linear cells make the
/// resistance of such a cone 8% too low.
constexpr double max_widening = 0.5;
/// The chosen distance between sections on a straight tube, in radii. The field varies slowly along
/// a stem, so long cells save many and lose little.
constexpr double straight_slice_length = 4;
/// From one radius at a junction that distance grows by this much per length, so that neighbouring
/// slices are alike.
constexpr double grading = 0.25;
/// The probes of the wall in each knot span: few on a fitted one, which turns little, and many on
/// that of a fork, which turns sharply.
constexpr int n_probes_per_span = 3, n_probes_per_fork_span = 16;
/// So many columns stand for a round wall. A fork treats each differently, and needs all.
constexpr int n_probed_columns = 4;
/// A count of slices this little above a whole number is due to rounding, and adds no slice.
constexpr double count_rounding = 1e-6;

/// The number of slices that a tube needs up to each of a set of parameters.
struct SliceCount
{
  std::vector<double> u, count;
};

SliceCount count_slices(const Tube &tube, const Centerline &centerline, const PatchLayout &patches,
                        const GridOptions &options)
{
  const spline::SplineVolume &volume = tube.volume;
  std::vector<double> junctions = patches.rows;
  if (tube.start == TubeEnd::fork || tube.start == TubeEnd::graft)
    junctions.insert(junctions.begin(), centerline.u.front());
  if (tube.end == TubeEnd::fork)
    junctions.push_back(centerline.u.back());
  const auto distance_to_junction = [&junctions](double u)
  {
    const auto next = std::lower_bound(junctions.begin(), junctions.end(), u);
    return std::min(next == junctions.end() ? HUGE_VAL : *next - u,
                    next == junctions.begin() ? HUGE_VAL : u - *(next - 1));
  };

  const spline::Basis &basis = volume.axial;
  SliceCount result;
  for (int k = basis.degree; k < basis.size(); ++k)
  {
    const double from = basis.knots[k], to = basis.knots[k + 1];
    const bool blended = from < centerline.u.front() || to > centerline.u.back();
    for (int i = 0, n = blended ? n_probes_per_fork_span : n_probes_per_span; i < n && to > from;
         ++i)
      result.u.push_back(from + (to - from) * i / n);
  }
  result.u.push_back(basis.end());

  const bool has_fork = basis.start() < centerline.u.front() || basis.end() > centerline.u.back();
  const int n_columns = has_fork ? volume.n_around : n_probed_columns;
  struct Probe
  {
    Vector3 position, heading, spoke;
  };
  std::vector<Probe> before(n_columns);
  result.count.assign(result.u.size(), 0);
  for (std::size_t i = 0; i < result.u.size(); ++i)
  {
    const spline::BasisValues values = basis.at(result.u[i]), slopes = basis.at(result.u[i], 1);
    double length = 0, turn = 0;
    for (int c = 0; c < n_columns; ++c)
    {
      const int j = c * volume.n_around / n_columns;
      const spline::WallLine wall = volume.column(j, values);
      const Vector3 &origin = volume.control(j, slopes.first).outer;
      Vector3 heading = Vector3::Zero();
      for (int k = 1; k <= basis.degree; ++k)
        heading += slopes.values[k] * (volume.control(j, slopes.first + k).outer - origin);
      const Probe probe{wall.outer, heading.normalized(), (wall.outer - wall.inner).normalized()};
      if (i > 0)
      {
        length += (probe.position - before[c].position).norm() / n_columns;
        turn = std::max({turn, (probe.heading - before[c].heading).squaredNorm(),
                         (probe.spoke - before[c].spoke).squaredNorm()});
      }
      before[c] = probe;
    }
    if (i == 0)
      continue;
    const double u = 0.5 * (result.u[i - 1] + result.u[i]), radius = centerline.radius_at(u);
    const bool blended = u < centerline.u.front() || u > centerline.u.back();
    double spacing = straight_spacing(radius, options);
    if (options.axial_spacing == 0)
      spacing = std::min(spacing, radius + grading * distance_to_junction(u));
    const double widening = std::abs(
        std::log(centerline.radius_at(result.u[i]) / centerline.radius_at(result.u[i - 1])));
    result.count[i] =
        result.count[i - 1] + std::max({length / spacing, widening / max_widening,
                                        std::sqrt(turn) / (blended ? max_turn_in_fork : max_turn)});
  }
  return result;
}
} // namespace

double straight_spacing(double radius, const GridOptions &options)
{
  return options.axial_spacing > 0 ? options.axial_spacing : straight_slice_length * radius;
}

std::vector<double> space_sections(const Tube &tube, const Centerline &centerline,
                                   const PatchLayout &patches, const GridOptions &options)
{
  const spline::SplineVolume &volume = tube.volume;
  const SliceCount slices = count_slices(tube, centerline, patches, options);
  const double density = std::max(1.0, (options.min_axial_vertices - 1) / slices.count.back());
  std::vector<double> result{volume.axial.start()};
  const auto fill_to = [&](double end)
  {
    const double first = interpolate(slices.u, slices.count, result.back());
    const double span = interpolate(slices.u, slices.count, end) - first;
    const auto n = static_cast<long>(std::ceil(density * span - count_rounding));
    for (long k = 1; k < n; ++k)
      result.push_back(interpolate(slices.count, slices.u,
                                   first + span * static_cast<double>(k) / static_cast<double>(n)));
    result.push_back(end);
  };
  for (std::size_t k = 0; k < patches.rows.size(); ++k)
    if (patches.spanned[k])
      result.push_back(patches.rows[k]);
    else
      fill_to(patches.rows[k]);
  fill_to(volume.axial.end());
  return result;
}
} // namespace plant_diffusion::model
