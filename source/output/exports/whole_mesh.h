#pragma once

#include "output/surface.h"

#include <array>
#include <vector>

namespace plant_diffusion::exports
{
template <typename Kind>
struct NamedSet
{
  Kind kind;
  const char *name;
};

inline constexpr std::array<NamedSet<Boundary>, 4> boundary_sets{
    {{Boundary::root, "root"},
     {Boundary::leaves, "leaves"},
     {Boundary::inner_wall, "inner_wall"},
     {Boundary::outer_wall, "outer_wall"}}};

inline constexpr std::array<NamedSet<Material>, 2> material_sets{
    {{Material::rind, "rind"}, {Material::pith, "pith"}}};

/// The number of a set. It is never 0, which Gmsh reads as no group.
constexpr int tag_of(Boundary boundary)
{
  return boundary == Boundary::outer_wall ? 4 : static_cast<int>(boundary);
}

constexpr int tag_of(Material material)
{
  return static_cast<int>(material) + 1;
}

/// A whole mesh, so that positions in it are the numbers of its vertices and cells.
struct WholeMesh : MeshPiece
{
  std::vector<BoundaryFace> faces;
  /// What has been taken from the skeleton's coordinates.
  Vector3 origin = Vector3::Zero();
};
} // namespace plant_diffusion::exports
