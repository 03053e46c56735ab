#include "model/build/host_scale.h"

namespace plant_diffusion::model
{
PatchLayout lay_out_to_scale(const Centerline &host, std::vector<PatchRequest> requests,
                             const RequestAt &request_at, int start_grade, bool may_be_refined,
                             const SectionLayout &layout)
{
  // The length of the host up to each sample, in radii.
  std::vector<double> n_radii{0};
  for (std::size_t i = 1; i < host.u.size(); ++i)
    n_radii.push_back(n_radii.back() +
                      2 * (host.u[i] - host.u[i - 1]) / (host.radius[i - 1] + host.radius[i]));
  const auto scaled = [&](PatchRequest request)
  {
    request.u = interpolate(host.u, n_radii, request.u);
    request.length /= request.host_radius;
    request.least_length /= request.host_radius;
    request.lateral_radius /= request.host_radius;
    request.host_radius = 1;
    return request;
  };
  for (PatchRequest &request : requests)
    request = scaled(request);
  PatchLayout patches = lay_out_crowds(
      std::move(requests),
      [&](int k, const PatchGrades &grades) { return scaled(request_at(k, grades)); },
      {n_radii.back(), start_grade, may_be_refined}, layout);
  for (double &row : patches.rows)
    row = interpolate(n_radii, host.u, row);
  return patches;
}
} // namespace plant_diffusion::model
