#pragma once

#include "cloud/geometry/box_tree.h"
#include "mesh/slices.h"

#include <vector>

namespace plant_diffusion::fidelity
{
/// The outer vertices of a section, taken as a disc. For a round section that is the circle
/// through its corners; any other gets the radius of the round one with the same area.
struct Ring
{
  Vector3 center;
  /// Of length 1, towards the tips.
  Vector3 normal;
  double radius = 0;
  /// The distance of the farthest vertex from the center.
  double reach = 0;
  mesh::SectionRef section{};
  /// The next ring on the way to the root, which has a lower index; -1 at a root.
  int parent = -1;
  /// The share of the slice from `parent` that adds to the plant: 0 at the start of a tube, and
  /// less than 1 where a collar has not yet risen from its host's wall.
  double share = 0;
};

/// The solid within a mesh's outer wall, as discs that are swept from each section to the next. It
/// is taken from the vertices alone, and not from the curves and radii that they were meant to
/// have.
class MeshOutline
{
public:
  /// The model must outlive it.
  explicit MeshOutline(const Model &model);

  /// The slice over which a point has the least height, by the ring that ends it, and that height.
  /// It is negative inside.
  cloud::Nearest nearest(const Vector3 &point) const;

  std::vector<Vector3> vertices_of(const Ring &ring) const;

  const Model &model;
  /// One for each section, in their order.
  const std::vector<Ring> rings;

private:
  /// The rings that end a slice with a share.
  const std::vector<int> slice_ends;
  const cloud::BoxTree tree;
};
} // namespace plant_diffusion::fidelity
