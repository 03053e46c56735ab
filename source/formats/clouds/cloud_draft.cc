#include "formats/clouds/cloud_draft.h"
#include "base/escape.h"

namespace plant_diffusion::formats
{
void CloudDraft::reserve(std::size_t n_points, std::size_t line)
{
  input.check_points(n_points, line);
  points.reserve(n_points);
}

void CloudDraft::add(const Vector3 &point, std::size_t line)
{
  input.check_points(points.size() + 1, line);
  points.emplace_back(scale * point);
  for (int d = 0; d < 3; ++d)
    if (!(std::abs(points.back()[d]) <= largest_coordinate))
      input.fail(line,
                 std::string("a point has ") + "xyz"[d] + " = " + exact_number(points.back()[d]),
                 "Remove the points whose coordinates are not finite or beyond 1e30.");
}
} // namespace plant_diffusion::formats
