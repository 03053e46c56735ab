#pragma once

#include "skeleton/tree.h"

#include <optional>
#include <vector>

namespace plant_diffusion
{
/// How the child that carries an axis on through a junction is chosen. It is the one on the file's
/// own axis, unless that is far thinner than another or ends at once. Otherwise it is no stub, and
/// is thick, straight and long: a graft narrows its lateral, so the child that carries most should
/// lead.
struct AxisRule
{
  enum class Emphasis
  {
    balanced,
    /// Length counts more, and direction not at all.
    length,
    /// Length does not count. The choice rests on a few radii around the junction, and so seldom
    /// changes as the plant grows.
    local,
    /// For a skeleton whose radii are still being measured, and may be 0 or far off: the child that
    /// bears the most length leads, unless another is clearly thicker.
    borne_length
  };

  Emphasis emphasis = Emphasis::balanced;
  /// The tip to which a main axis must lead.
  std::optional<NodeId> main_tip;
};

/// For each node, the length of the edge that ends there and of all edges beyond it.
std::vector<double> borne_lengths(const Skeleton &skeleton);

/// For each node, the child that carries its axis on, or -1 at a tip. At a junction without a
/// radius it is the longest. Throws `InputError` if `main_tip` is not a tip.
std::vector<int> axis_children(const SkeletonTree &tree, const AxisRule &rule);
} // namespace plant_diffusion
