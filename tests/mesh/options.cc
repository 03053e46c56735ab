#include <plant_diffusion/model/mesh_options.h>

#include <gtest/gtest.h>

using namespace plant_diffusion;

namespace
{
/// Checks both ends of a range and a step beyond each. `field` belongs to `options`.
template <typename Number>
void expect_range(const MeshOptions &options, Number &field, const std::string &key, Number least,
                  Number most, Number step = 1)
{
  const Number before = field;
  for (const Number value : {least, most, least - step, most + step})
  {
    field = value;
    const bool inside = least <= value && value <= most;
    EXPECT_EQ(find_fault(options).value_or(OptionFault()).key, inside ? "" : key) << value;
  }
  field = before;
}
} // namespace

TEST(MeshOptions, HaveTheRangesOfTheManual)
{
  MeshOptions options;
  auto &[centerline, volume, grid] = options;
  expect_range(options, centerline.degree, "Centerline/Degree", 2, 5);
  expect_range(options, centerline.n_length_bins, "Centerline/Length bins", 0, 1000);
  expect_range(options, centerline.max_control_points, "Centerline/Maximum control points", 4,
               100000);
  expect_range(options, volume.inner_radius_ratio, "Volume/Inner radius ratio", 0.0, 0.95, 0.01);
  expect_range(options, volume.circumferential_degree, "Volume/Circumferential degree", 2, 5);
  expect_range(options, volume.n_radial_control_points, "Volume/Radial control points", 4, 100);
  expect_range(options, volume.n_circumferential_control_points,
               "Volume/Circumferential control points", 8, 1024, 2);
  expect_range(options, grid.n_circumferential_vertices, "Mesh/Circumferential vertices", 8, 1024,
               2);
  expect_range(options, grid.n_radial_vertices, "Mesh/Radial vertices", 2, 1000);
  expect_range(options, grid.min_axial_vertices, "Mesh/Minimum axial vertices", 2, 10000);
  expect_range(options, grid.target_quality, "Mesh/Target quality", 0.0, 0.6, 0.01);
}

TEST(MeshOptions, AFaultNamesTheRange)
{
  MeshOptions options;
  options.volume.inner_radius_ratio = 1;
  EXPECT_EQ(find_fault(options).value_or(OptionFault()).remedy,
            "Set it to a number from 0 to 0.95.");
}
