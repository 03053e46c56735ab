#pragma once

// These tests hold on any number of ranks.

#include "support/plants.h"

#include "diffusion/collective.h"
#include "diffusion/solve_diffusion.h"

#include <gtest/gtest.h>

namespace plant_diffusion
{
inline MeshOptions grid(int n_around, double inner_radius_ratio, double spacing = 0)
{
  MeshOptions options;
  options.grid.n_circumferential_vertices = n_around;
  options.grid.axial_spacing = spacing;
  options.volume.inner_radius_ratio = inner_radius_ratio;
  return options;
}

/// Of radius 1, up the z axis.
inline PlantMesh tube(double length, const MeshOptions &options = {})
{
  return PlantMesh(synthetic::polyline({{0, 0, 0}, {0, 0, length}}), options);
}

/// A stem with a fork of like radii and a thin twig.
inline Skeleton branched()
{
  return synthetic::stem({{6, 60, 0, 0.9}, {14, 80, 90, 0.1}}, 20);
}

inline DiffusionResult solve(const PlantMesh &mesh, const DiffusionOptions &options = {},
                             MPI_Comm communicator = MPI_COMM_WORLD)
{
  DiffusionResult result = solve_diffusion(mesh, options, communicator, {});
  EXPECT_TRUE(result.converged);
  return result;
}

/// The flows that do not balance, as a share of all flows.
inline double imbalance(const Fluxes &flux)
{
  return std::abs(flux.root + flux.source - flux.leaves - flux.wall) /
         (std::abs(flux.root) + std::abs(flux.source) + std::abs(flux.leaves) +
          std::abs(flux.wall));
}
} // namespace plant_diffusion
