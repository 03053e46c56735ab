#pragma once

// The points that an axis has beyond the skeleton's, and those that it lacks. The rule that chooses
// an axis and the mesh that follows it must agree on them.

#include "skeleton/tree.h"

namespace plant_diffusion
{
/// The stub below a root that is a junction, in radii: room for the junction, and little more.
inline constexpr double root_stub_length = 3;

/// Where that stub starts: in the direction that keeps furthest from all children. The root must
/// have a radius above 0.
Vector3 root_stub_start(const SkeletonTree &tree, int root);

/// Whether a node is so near to the last point of its axis that it gives no usable direction.
bool merges_with(const SkeletonNode &node, const Vector3 &last);
} // namespace plant_diffusion
