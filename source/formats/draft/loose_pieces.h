#pragma once

#include "formats/draft/cylinder_parents.h"

namespace plant_diffusion::formats
{
/// The cylinders' parents, in which the first cylinder of each loose piece has the nearest wood. A
/// piece is loose if its parent is missing, or if it is marked as a root and `rules` make it a
/// twig.
std::vector<int> attach_loose_pieces(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                                     const CylinderParents &given, const CylinderRules &rules);
} // namespace plant_diffusion::formats
