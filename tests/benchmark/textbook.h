#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <chrono>
#include <map>
#include <string>
#include <utility>

namespace plant_diffusion
{
using Figures = std::map<std::string, double>;

class Stopwatch
{
public:
  /// The seconds since the last lap.
  double lap()
  {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(now - std::exchange(start, now)).count();
  }

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// The paper's problem as deal.II's tutorials would solve it: the fine mesh as p4est's coarse mesh,
/// `FEValues`, conjugate gradients with ML at its defaults, and `DataOut`. Collective.
Figures solve_by_the_textbook(const PlantMesh &mesh, const std::string &folder);

/// The seconds that a serial `create_triangulation` takes for these cells.
double time_create_triangulation(const MeshPiece &whole);
} // namespace plant_diffusion
