#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <optional>
#include <vector>

namespace plant_diffusion
{
struct Model;
}

namespace plant_diffusion::fidelity
{
/// The kinds of findings. docs/repairs.md explains them.
inline constexpr const char *length_differs = "length_differs", *volume_differs = "volume_differs",
                            *skeleton_uncovered = "skeleton_uncovered",
                            *mesh_strays = "mesh_strays", *narrow_neck = "narrow_neck",
                            *poor_cells = "poor_cells";

/// Of a solid with round sections, whether the mesh is hollow or not.
struct Size
{
  double length = 0, volume = 0;
};

/// A figure at the place where it is worst.
struct Extreme
{
  double value = 0;
  NodeId node = 0;
  Vector3 position = Vector3::Zero();

  Repair as_finding(const char *kind) const { return {node, position, kind, value}; }
};

/// How true a mesh is to a skeleton.
struct Fidelity
{
  Size mesh, skeleton;
  /// In local radii: how far the skeleton's surface lies outside the mesh, and the mesh's outside
  /// the skeleton's.
  Extreme gap, bulge;
  /// The least section between an arm and its parent, over the arm's own. Nothing without arms.
  std::optional<Extreme> neck;
  /// What is outside the limits. These are no repairs, and their sizes are the figures above.
  std::vector<Repair> findings;
};

/// Takes a time in proportion to the numbers of sections and nodes. The cells must be valid.
Fidelity measure(const Model &model, const Skeleton &skeleton);
} // namespace plant_diffusion::fidelity
