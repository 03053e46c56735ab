#include <plant_diffusion/model/mesh_options.h>

#include "model/option_ranges.h"

#include <cmath>
#include <locale>
#include <sstream>

namespace plant_diffusion
{
namespace
{
namespace ranges = model::ranges;

/// The core of a solid stem is a square with an even number of cells a side, so that it halves.
constexpr int solid_multiple = 8;

std::string text_of(double number)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << number;
  return text.str();
}

std::string text_of(const model::OptionRange &range)
{
  return "from " + text_of(range.least) + " to " + text_of(range.most);
}
} // namespace

std::optional<OptionFault> find_fault(const MeshOptions &options)
{
  std::optional<OptionFault> fault;
  const auto require = [&fault](bool holds, const std::string &key, const std::string &what)
  {
    if (!holds && !fault)
      fault = {key, "\"" + key + "\" must be " + what, "Set it to " + what + "."};
  };
  const auto within = [&require](double value, model::OptionRange range, const std::string &key)
  { require(range.contains(value), key, "a number " + text_of(range)); };
  const auto length = [&require](double value, const std::string &key)
  { require(value >= 0 && std::isfinite(value), key, "a length, or 0 to choose one"); };

  const auto &[centerline, volume, grid] = options;
  within(centerline.degree, ranges::smooth_degree, "Centerline/Degree");
  length(centerline.sample_spacing, "Centerline/Sample spacing");
  within(centerline.n_length_bins, ranges::length_bins, "Centerline/Length bins");
  within(centerline.min_control_points, ranges::axial_control_points,
         "Centerline/Minimum control points");
  within(centerline.max_control_points,
         {static_cast<double>(centerline.min_control_points), ranges::axial_control_points.most},
         "Centerline/Maximum control points");

  within(volume.inner_radius_ratio, ranges::inner_radius_ratio, "Volume/Inner radius ratio");
  within(volume.radial_degree, ranges::radial_degree, "Volume/Radial degree");
  within(volume.circumferential_degree, ranges::smooth_degree, "Volume/Circumferential degree");
  within(volume.n_radial_control_points,
         {volume.radial_degree + 1.0, ranges::radial_control_points.most},
         "Volume/Radial control points");

  const model::OptionRange &around = ranges::points_around;
  const std::string even = "an even number " + text_of(around);
  const int m = volume.n_circumferential_control_points, n = grid.n_circumferential_vertices;
  require(m == 0 || (around.contains(m) && m % 2 == 0), "Volume/Circumferential control points",
          even + ", or 0 to choose one");
  if (volume.inner_radius_ratio == 0)
    require(around.contains(n) && n % solid_multiple == 0, "Mesh/Circumferential vertices",
            "a multiple of " + text_of(solid_multiple) + " up to " + text_of(around.most) +
                " for solid stems");
  else
    require(around.contains(n) && n % 2 == 0, "Mesh/Circumferential vertices", even);
  within(grid.n_radial_vertices, ranges::radial_vertices, "Mesh/Radial vertices");
  length(grid.axial_spacing, "Mesh/Axial spacing");
  within(grid.min_axial_vertices, ranges::axial_vertices, "Mesh/Minimum axial vertices");
  within(grid.target_quality, ranges::target_quality, "Mesh/Target quality");
  return fault;
}
} // namespace plant_diffusion
