#pragma once

#include "formats/draft/cylinder_parents.h"

namespace plant_diffusion::formats
{
/// The id of the node at each cylinder's start, if it has one of its own.
using StartIds = std::vector<std::optional<NodeId>>;

/// The cylinders' parents, in which the first cylinder of each loose piece has the nearest wood. A
/// piece is loose if its parent is missing, or if it is marked as a root and `rules` make it a
/// twig. Where no piece is marked as the root, Skeleton/Root node may choose one.
std::vector<int> attach_loose_pieces(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders,
                                     const CylinderParents &given, const StartIds &start_ids,
                                     const CylinderRules &rules);
} // namespace plant_diffusion::formats
