#pragma once

#include "support/plants.h"

#include <plant_diffusion/mesh/plant_mesh.h>

#include <algorithm>
#include <map>

namespace plant_diffusion
{
/// Several pieces' worth of cells, in map coordinates.
inline const PlantMesh &tree()
{
  static const PlantMesh mesh = []
  {
    MeshOptions options;
    options.grid.n_circumferential_vertices = 32;
    options.grid.axial_spacing = 0.004;
    return PlantMesh(synthetic::placed(synthetic::forked_tree(3), 0.001, {5e5, 5e6, 0}), options);
  }();
  return mesh;
}

/// The number of edges that are not run through equally often in both directions.
template <typename Faces>
int n_open_edges(const Faces &faces)
{
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
  for (const auto &face : faces)
    for (std::size_t i = 0; i < face.size(); ++i)
    {
      const std::uint32_t a = face[i], b = face[(i + 1) % face.size()];
      balance[std::minmax(a, b)] += a < b ? 1 : -1;
    }
  return std::count_if(balance.begin(), balance.end(),
                       [](const auto &edge) { return edge.second != 0; });
}
} // namespace plant_diffusion
