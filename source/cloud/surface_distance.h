#pragma once

#include <plant_diffusion/base/vector.h>

#include <array>
#include <cstdint>
#include <vector>

namespace plant_diffusion
{
/// The distance from each point of the cloud to a surface: the reconstruction error. A quad lists
/// its corners in order around it and counts as two triangles. Without quads the distances are
/// infinite, so those to the parts of a surface combine by their minimum.
std::vector<double> distances_to_surface(const std::vector<Vector3> &cloud,
                                         const std::vector<Vector3> &vertices,
                                         const std::vector<std::array<std::uint32_t, 4>> &quads);
} // namespace plant_diffusion
