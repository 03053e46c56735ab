#pragma once

#include <plant_diffusion/base/vector.h>

#include <array>

namespace plant_diffusion
{
/// For each corner of a hexahedron in VTK's order: itself and its neighbours, right-handed.
inline constexpr std::array<std::array<int, 4>, 8> corner_stencils{{{0, 1, 3, 4},
                                                                    {1, 2, 0, 5},
                                                                    {2, 3, 1, 6},
                                                                    {3, 0, 2, 7},
                                                                    {4, 7, 5, 0},
                                                                    {5, 4, 6, 1},
                                                                    {6, 5, 7, 2},
                                                                    {7, 6, 4, 3}}};

/// The least determinant of the three unit edges at a corner. Corners are in VTK's order.
double scaled_jacobian(const std::array<Vector3, 8> &corners);

/// Whether the Jacobian is proved positive throughout the cell, by the Bezier bound of Johnen,
/// Weill and Remacle (2017).
bool is_valid(const std::array<Vector3, 8> &corners);

/// The point at reference coordinates in [0, 1]^3.
Vector3 trilinear(const std::array<Vector3, 8> &corners, const Vector3 &at);
} // namespace plant_diffusion
