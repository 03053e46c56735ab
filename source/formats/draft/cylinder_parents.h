#pragma once

#include "formats/draft/cylinders.h"

namespace plant_diffusion::formats
{
struct CylinderParents
{
  /// The index of each cylinder's parent, or -1.
  std::vector<int> parents;
  /// Whether it has none although the file says that it is no root.
  std::vector<bool> is_orphan;
};

/// For each cylinder, the one of its plant that ends where it starts, to within rounding; or -1.
std::vector<int> match_ends(const std::vector<Cylinder> &cylinders);

/// Fails on a repeated id and on a cycle, and where most of the parents are missing.
CylinderParents find_parents(const Input &input, const std::vector<Cylinder> &cylinders,
                             Parents kind);
} // namespace plant_diffusion::formats
