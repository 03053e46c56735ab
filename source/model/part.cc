#include "model/part.h"

#include <algorithm>

namespace plant_diffusion::model
{
std::vector<Vector3> section_points(const SectionLayout &layout, const Part &part, int section)
{
  const Section &at = part.sections[section];
  return at.points.empty() ? layout.graded(at.grade).evaluate(part.tubes[at.tube].volume, at.u)
                           : at.points;
}

bool is_open(const SectionLayout &layout, const Section &section, int column)
{
  const int n = layout.graded(section.grade).n_around;
  return std::any_of(section.openings.begin(), section.openings.end(),
                     [&](const Opening &opening)
                     { return (column - opening.column + n) % n < opening.width; });
}

int n_owned_vertices(const SectionLayout &layout, const Part &part, int section, int line)
{
  const Section &at = part.sections[section];
  if ((section == 0 && part.tubes[0].start == TubeEnd::joint) ||
      (!at.glue.empty() && at.glue[line].section >= 0))
    return 0;
  const int n = layout.graded(at.grade).n_around;
  if (line >= n)
    return 1;
  for (const Opening &opening : at.openings)
    if (const int x = (line - opening.column + n) % n;
        opening.row > 0 && x > 0 && x < opening.width)
      return layout.solid ? 1 : 0;
  return layout.n_radial;
}
} // namespace plant_diffusion::model
