#pragma once

#include "formats/draft/skeleton_draft.h"

namespace plant_diffusion::formats
{
struct Cylinder
{
  ParentLink link;
  Vector3 start, end;
  double radius = 0;
  /// The id of the cylinder that continues this one, 0 for none, where the file tells.
  std::optional<NodeId> extension;
  /// The number of its branch, where the file tells.
  std::optional<double> branch;
};

/// Gives each cylinder a node at its end, with its id. A cylinder that continues its parent starts
/// at the parent's end; any other keeps its start and is joined to the parent as a lateral.
void add_cylinders(SkeletonDraft &draft, const std::vector<Cylinder> &cylinders);
} // namespace plant_diffusion::formats
