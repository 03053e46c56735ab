#include "spline/basis.h"
#include <plant_diffusion/model/mesh_options.h>

#include <cmath>

namespace plant_diffusion
{
std::optional<OptionFault> find_fault(const MeshOptions &options)
{
  std::optional<OptionFault> fault;
  const auto require = [&fault](bool holds, const std::string &key, const std::string &what)
  {
    if (!holds && !fault)
      fault = {key, "\"" + key + "\" must be " + what, "Set it to " + what + "."};
  };
  const auto within = [&require](double value, int low, int high, const std::string &key)
  {
    require(value >= low && value <= high, key,
            "a number from " + std::to_string(low) + " to " + std::to_string(high));
  };
  const auto length = [&require](double value, const std::string &key)
  { require(value >= 0 && std::isfinite(value), key, "a length, or 0 to choose one"); };

  const auto &[centerline, volume, grid] = options;
  within(centerline.degree, 2, spline::max_spline_degree, "Centerline/Degree");
  length(centerline.sample_spacing, "Centerline/Sample spacing");
  within(centerline.n_length_bins, 0, 1000, "Centerline/Length bins");
  within(centerline.min_control_points, 4, 100000, "Centerline/Minimum control points");
  within(centerline.max_control_points, centerline.min_control_points, 100000,
         "Centerline/Maximum control points");

  const bool solid = volume.inner_radius_ratio == 0;
  require(volume.inner_radius_ratio >= 0 && volume.inner_radius_ratio <= 0.95,
          "Volume/Inner radius ratio", "a number from 0 to 0.95");
  within(volume.radial_degree, 1, spline::max_spline_degree, "Volume/Radial degree");
  within(volume.circumferential_degree, 2, spline::max_spline_degree,
         "Volume/Circumferential degree");
  within(volume.n_radial_control_points, volume.radial_degree + 1, 100,
         "Volume/Radial control points");
  const int m = volume.n_circumferential_control_points, n = grid.n_circumferential_vertices;
  require(m == 0 || (m >= 8 && m <= 1024 && m % 2 == 0), "Volume/Circumferential control points",
          "an even number from 8 to 1024, or 0 to choose one");

  require(n >= 8 && n <= 1024 && n % (solid ? 8 : 2) == 0, "Mesh/Circumferential vertices",
          solid ? "a multiple of 8 up to 1024 for solid stems" : "an even number from 8 to 1024");
  within(grid.n_radial_vertices, 2, 1000, "Mesh/Radial vertices");
  length(grid.axial_spacing, "Mesh/Axial spacing");
  within(grid.min_axial_vertices, 2, 10000, "Mesh/Minimum axial vertices");
  require(grid.target_quality >= 0 && grid.target_quality <= 0.6, "Mesh/Target quality",
          "a number from 0 to 0.6");
  return fault;
}
} // namespace plant_diffusion
