#include "app/steps/compare_with_cloud.h"

#include "base/escape.h"
#include "cloud/surface_distance.h"
#include "output/mesh_files.h"
#include "output/surface.h"

#include <algorithm>
#include <numeric>

namespace plant_diffusion::app
{
ReconstructionError compare_with_cloud(const std::vector<Vector3> &cloud, const PlantMesh &mesh,
                                       const std::filesystem::path &folder, Log &log)
{
  const Stopwatch watch;
  const Surface surface = boundary_surface(mesh);
  std::vector<std::array<std::uint32_t, 4>> quads;
  for (const BoundaryFace &face : surface.faces)
    if (face.boundary != Boundary::inner_wall)
      quads.push_back(face.vertices);
  const std::vector<double> errors = distances_to_surface(cloud, surface.points, quads);
  write_cloud_vtu(folder / "cloud.vtu", cloud, errors);

  const auto [min, max] = std::minmax_element(errors.begin(), errors.end());
  const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / errors.size();
  log.step("compare", watch.seconds(),
           "distance from the cloud to the surface: min " + rounded_number(*min) + ", mean " +
               rounded_number(mean) + ", max " + rounded_number(*max));
  return {*min, mean, *max};
}
} // namespace plant_diffusion::app
