#include "model/build/necks.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// No cut along the outer points of a section is smaller than this, however they are warped.
double projected_area(const SectionLayout &layout, const std::vector<Vector3> &points)
{
  const Vector3 &first = points[layout.outer(0)];
  Vector3 sum = Vector3::Zero();
  for (int j = 1; j + 1 < layout.n_around; ++j)
    sum += cross(points[layout.outer(j)] - first, points[layout.outer(j + 1)] - first);
  return 0.5 * sum.norm();
}

double polygon_area(const SectionLayout &layout, double radius)
{
  return 0.5 * layout.n_around * std::sin(2 * pi / layout.n_around) * radius * radius;
}
} // namespace

double section_share(const SectionLayout &layout, const Part &part, int section)
{
  const SectionLayout &own = layout.graded(part.sections[section].grade);
  return projected_area(own, section_points(layout, part, section)) /
         polygon_area(own, part.sections[section].radius);
}

double collar_neck(const SectionLayout &layout, const Part &part, const Tube &tube,
                   const PartAxis &lateral, const PartAxis &host)
{
  const SectionLayout &own = layout.graded(part.sections[tube.first_section].grade);
  double least = HUGE_VAL;
  for (int k = 0; k <= tube.n_collar_sections; ++k)
    least =
        std::min(least, projected_area(own, section_points(layout, part, tube.first_section + k)));
  const double radius = std::min(lateral.polyline.at(lateral.attachment.anchor).radius,
                                 host.polyline.at(lateral.attachment.foot).radius);
  return least / polygon_area(own, radius);
}
} // namespace plant_diffusion::model
