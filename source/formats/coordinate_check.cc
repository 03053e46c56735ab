#include "formats/coordinate_check.h"
#include "base/escape.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace plant_diffusion::formats
{
namespace
{
/// Fewer points may lie on a coarse grid by chance, or because they were typed.
constexpr std::size_t min_points = 8;

/// So many points show a grid as well as all do, and bound the time of sorting.
constexpr std::size_t max_samples = 50'000;

/// This share of the points at each end of an axis may be strays, and does not count as extent.
constexpr double stray_share = 0.005;

/// An axis is a map's if it lies this many extents from the origin. Nearer than that, even six
/// digits resolve the plant.
constexpr double min_map_distance = 1000;

/// A twig's radius is about a thousandth of its plant's extent, a branch's a hundredth and a stout
/// trunk's a twentieth. A step of that size hides them.
constexpr double twig_share = 1e-3, branch_share = 1e-2, trunk_share = 0.05;

/// The digits of a number in a message.
constexpr int n_shown_digits = 3;

/// The values of a sample of the points along one axis.
class Axis
{
public:
  Axis(const std::vector<Vector3> &points, int d) : name(1, "xyz"[d])
  {
    const std::size_t stride = points.size() / max_samples + 1;
    // The offset varies, so that a scan in rows and columns is not sampled along one column.
    for (std::size_t i = 0; i * stride < points.size(); ++i)
      values.push_back(points[std::min(i * stride + i % stride, points.size() - 1)][d]);
    std::sort(values.begin(), values.end());
    const auto n_strays = static_cast<std::size_t>(stray_share * values.size());
    extent = values[values.size() - 1 - n_strays] - values[n_strays];
    magnitude = std::abs(values[values.size() / 2]);
    values.erase(std::unique(values.begin(), values.end()), values.end());
  }

  bool is_constant() const { return values.size() == 1; }

  /// Infinite for a constant axis.
  double smallest_gap() const
  {
    double gap = std::numeric_limits<double>::infinity();
    for (std::size_t i = 1; i < values.size(); ++i)
      gap = std::min(gap, values[i] - values[i - 1]);
    return gap;
  }

  /// The largest power of ten that all values are multiples of, or 0.
  double decimal_step() const
  {
    // With 12 digits, a double's own error stays below a thousandth of the last.
    constexpr int max_digits = 12;
    constexpr double tolerance = 1e-3;
    const double largest = std::max(-values.front(), values.back());
    for (int n = 0; n < max_digits && largest > 0; ++n)
    {
      const double step = std::pow(10.0, std::floor(std::log10(largest)) - n);
      const double error = std::min(tolerance * step, largest * std::pow(10.0, -max_digits));
      if (all_within(error, [&](double value) { return step * std::round(value / step); }))
        return step;
    }
    return 0;
  }

  /// The step of 32-bit floats here if the values are such floats, perhaps printed with fewer
  /// decimals; else 0.
  double float_step() const
  {
    constexpr int n_fraction_bits = std::numeric_limits<float>::digits - 1;
    const auto step_at = [](double value)
    { return value == 0 ? 1 : std::ldexp(1.0, std::ilogb(value) - n_fraction_bits); };
    const double printed = decimal_step(), step = step_at(magnitude);
    const auto nearest = [&](double v) { return step_at(v) * std::round(v / step_at(v)); };
    // Rounding to the printed decimals moves a value by half of their step, and a little more.
    constexpr double printing_error = 0.501;
    return printed < step && all_within(printing_error * printed, nearest) ? step : 0;
  }

  std::string name;
  double extent = 0;
  /// The median's distance from the origin.
  double magnitude = 0;

private:
  template <typename Round>
  bool all_within(double error, const Round &round) const
  {
    return std::all_of(values.begin(), values.end(),
                       [&](double value) { return std::abs(value - round(value)) <= error; });
  }

  /// Sorted, and each once.
  std::vector<double> values;
};

using Axes = std::array<Axis, 3>;

std::string shown(double value)
{
  return rounded_number(value, n_shown_digits);
}

std::string steps_text(const Axis &axis, double step, double size)
{
  return axis.name + " is rounded to steps of " + shown(step) + ", in a plant that spans " +
         shown(size);
}

const char *const keep_more_digits =
    "Export the original again with more digits or as 64-bit numbers, or move it to the origin "
    "first. Converting this file cannot bring the precision back.";

/// Whether the points run along a line in order, as those of a drawn stem do. A scan that is
/// sorted by height has many points, at uneven distances.
bool is_drawn_stem(const std::vector<Vector3> &points)
{
  constexpr std::size_t max_uneven_points = 1000;
  constexpr double max_gap_ratio = 3;
  double least = std::numeric_limits<double>::infinity(), most = -least;
  const double sign = points.back().sum() < points.front().sum() ? -1 : 1;
  for (std::size_t i = 1; i < points.size(); ++i)
  {
    const double gap = sign * (points[i] - points[i - 1]).sum();
    least = std::min(least, gap);
    most = std::max(most, gap);
  }
  return least >= 0 && (points.size() <= max_uneven_points || most <= max_gap_ratio * least);
}

std::optional<CoordinateFault> find_degrees(const std::vector<Vector3> &points, const Axes &axes)
{
  // A degree is about 100 km. So these are widths of 1 mm and 1 km, and a plot that is up to a
  // hundred times as wide as its plants are tall.
  constexpr double min_width = 1e-8, max_width = 1e-2, max_width_per_height = 1e-3;
  constexpr double max_latitude = 90, max_longitude = 360;
  const auto &[x, y, z] = axes;
  const double width = std::max(x.extent, y.extent);
  const auto [nearer, farther] = std::minmax(x.magnitude, y.magnitude);
  if (nearer > max_latitude || farther > max_longitude)
    return std::nullopt;
  const std::string remedy =
      "Project longitude and latitude to the unit of z, for example to UTM with PDAL or QGIS.";
  if (x.is_constant() && y.is_constant() && !z.is_constant() && nearer > 0 &&
      !is_drawn_stem(points))
    return CoordinateFault{"all points have the same x and y, as they would in rounded degrees",
                           remedy + " Start from the original, with all its digits.", false};
  if (farther < min_map_distance * width || width < min_width ||
      width > std::min(max_width, max_width_per_height * z.extent))
    return std::nullopt;
  return CoordinateFault{"x and y seem to be in degrees: they span " + shown(x.extent) + " and " +
                             shown(y.extent) + ", where z spans " + shown(z.extent),
                         remedy, true, is_drawn_stem(points)};
}

/// A number type of fixed length rounds a map's large coordinates more than the heights.
std::optional<CoordinateFault> find_map_rounding(const std::vector<Vector3> &points,
                                                 const Axes &axes, double size)
{
  // A whole step between two values shows that they were rounded to it. Printing may widen it.
  constexpr double max_gap_in_steps = 1.5;
  // More than one decimal. Equal steps on all axes are a writer's choice, or voxels.
  constexpr double min_step_ratio = 20;
  double finest = std::numeric_limits<double>::infinity();
  for (const Axis &axis : axes)
    if (!axis.is_constant())
      finest = std::min(finest, axis.decimal_step());

  std::optional<CoordinateFault> fault;
  double coarsest = twig_share * size;
  std::vector<std::string> collapsed;
  for (const Axis &axis : axes)
  {
    if (axis.magnitude < min_map_distance * size)
      continue;
    const double float_step = axis.float_step();
    const double step = float_step > 0 ? float_step : axis.decimal_step();
    if (axis.is_constant() && step > twig_share * size)
      collapsed.push_back(axis.name);
    if (step <= coarsest || axis.smallest_gap() > max_gap_in_steps * step ||
        (float_step == 0 && step < min_step_ratio * finest))
      continue;
    coarsest = step;
    const auto n_digits = std::lround(std::floor(std::log10(axis.magnitude / step))) + 1;
    fault = {"map coordinates were stored " +
                 (float_step > 0 ? "as 32-bit floats"
                                 : "with only " + std::to_string(n_digits) + " digits") +
                 ": " + steps_text(axis, step, size),
             keep_more_digits, step > trunk_share * size};
  }
  if (collapsed.empty() || is_drawn_stem(points))
    return fault;
  if (collapsed.size() > 1)
    return CoordinateFault{"map coordinates were rounded to so few digits that all points lie on "
                           "one line",
                           keep_more_digits, true};
  if (fault && fault->is_ruinous)
    return fault;
  return CoordinateFault{"map coordinates seem to be rounded to too few digits, or to 32-bit "
                         "floats: all points have the same " +
                             collapsed[0],
                         keep_more_digits, true, true};
}

/// Whether many points have fallen onto others, which tells a rounded scan from voxels. The points
/// are chosen by their place, so that twins are chosen together.
bool has_many_twins(const std::vector<Vector3> &points)
{
  constexpr double min_twin_share = 0.25;
  const std::size_t stride = points.size() / max_samples + 1;
  std::vector<std::size_t> places;
  for (const Vector3 &point : points)
  {
    constexpr std::size_t odd_multiplier = 1'000'003;
    std::size_t place = 0;
    for (int d = 0; d < 3; ++d)
      place = place * odd_multiplier + std::hash<double>()(point[d]);
    if (place % stride == 0)
      places.push_back(place);
  }
  std::sort(places.begin(), places.end());
  const auto n_twins = places.end() - std::unique(places.begin(), places.end());
  return double(n_twins) > min_twin_share * double(places.size());
}

/// A LAS scale or a number of decimals that is too coarse for the plant, wherever it stands.
std::optional<CoordinateFault> find_coarse_grid(const std::vector<Vector3> &points,
                                                const Axes &axes, double size,
                                                const Vector3 &stated_step)
{
  // A dense scan has twins even on a grid that resolves twigs to two steps.
  constexpr double min_share_with_twins = 2 * twig_share;
  // A list of segments repeats its points too, and typed ones lie on a grid.
  constexpr std::size_t min_scan_points = 1000;
  const bool is_stated = !stated_step.isZero(0);
  Vector3 steps = stated_step.cwiseAbs();
  for (int d = 0; d < 3 && !is_stated; ++d)
    steps[d] = axes[d].is_constant() ? 0 : axes[d].decimal_step();
  int d = 0;
  const double step = steps.maxCoeff(&d);
  const bool merges_points = step > min_share_with_twins * size &&
                             points.size() >= min_scan_points && has_many_twins(points);
  if (is_stated && (merges_points || step > branch_share * size))
    return CoordinateFault{"the file's scale is too coarse: " + steps_text(axes[d], step, size),
                           "Export the original again with a finer scale. Converting this file "
                           "cannot bring the precision back.",
                           step > trunk_share * size};
  if (merges_points && step > branch_share * size)
    return CoordinateFault{"the coordinates have so few digits that many points coincide: " +
                               steps_text(axes[d], step, size),
                           "Export the original again with more decimals.", false};
  return std::nullopt;
}
} // namespace

std::string CoordinateFault::warning() const
{
  return "The plant's shape is in doubt, since " + cause + ". " + remedy;
}

std::optional<CoordinateFault> find_coordinate_fault(const std::vector<Vector3> &points,
                                                     const Vector3 &stated_step)
{
  if (points.size() < min_points)
    return std::nullopt;
  const Axes axes = {Axis(points, 0), Axis(points, 1), Axis(points, 2)};
  const double size = std::max({axes[0].extent, axes[1].extent, axes[2].extent});
  if (auto fault = find_degrees(points, axes))
    return fault;
  // A stated step is the cause wherever it is too coarse; the digits only follow from it.
  auto on_grid = find_coarse_grid(points, axes, size, stated_step);
  if (size == 0 || (on_grid && !stated_step.isZero(0)))
    return on_grid;
  auto on_map = find_map_rounding(points, axes, size);
  return on_map ? on_map : on_grid;
}
} // namespace plant_diffusion::formats
