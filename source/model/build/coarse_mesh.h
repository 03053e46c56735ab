#pragma once

#include "model/build/optimizer.h"
#include "model/part.h"

#include <vector>

namespace plant_diffusion::model
{
/// The cells of a part with one layer across the wall. Splitting a valid cell gives valid cells,
/// so this is all that needs optimising, whatever the number of radial vertices. It has the
/// layout's points of each section in turn; cells use the owner's point of a glued line.
struct CoarseMesh : MovableMesh
{
  /// Where the slice of each cell starts.
  std::vector<int> section_of_cell;
  /// Whether each cell crosses the wall, so that its face x = 1 is on the outside.
  std::vector<bool> is_wall;
  /// Where the points of each section start, and where the last ones end.
  std::vector<int> first_point{0};
  /// The middle of each section.
  std::vector<Vector3> centres;
};

CoarseMesh make_coarse_mesh(const SectionLayout &layout, const Part &part);

/// Stores the sections in which a point has moved, and gives glued lines their owner's points.
void store_points(const SectionLayout &layout, const CoarseMesh &mesh,
                  const std::vector<Vector3> &before, Part &part);

} // namespace plant_diffusion::model
