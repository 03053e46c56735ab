#pragma once

// Small synthetic meshes for the tests of the solver.

#include "support/plants.h"

#include <plant_diffusion/mesh/plant_mesh.h>

namespace plant_diffusion::synthetic
{
inline MeshOptions grid(int n_around, double inner_radius_ratio, double spacing = 0,
                        int n_radial = 3)
{
  MeshOptions options;
  options.grid.n_circumferential_vertices = n_around;
  options.grid.n_radial_vertices = n_radial;
  options.grid.axial_spacing = spacing;
  options.volume.inner_radius_ratio = inner_radius_ratio;
  return options;
}

/// Of radius 1, up the z axis.
inline PlantMesh tube(double length, const MeshOptions &options = {})
{
  return PlantMesh(polyline({{0, 0, 0}, {0, 0, length}}), options);
}

/// A stem with a fork of like radii and a thin graft.
inline Skeleton branched()
{
  return stem({{6, 60, 0, 0.9}, {14, 80, 90, 0.1}}, 20);
}
} // namespace plant_diffusion::synthetic
