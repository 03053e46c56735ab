#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

// Our files hold every digit, but some readers lose the cells of a mesh that lies far from 0.
// These tell whether they would, with the coordinates taken from `origin`.

namespace plant_diffusion
{
/// deal.II's GridIn orients each cell by a volume that it sums from products of coordinates.
bool keeps_volumes_in_deal_ii(const PlantMesh &mesh, const Vector3 &origin);

/// VTK's PLY reader, and so ParaView's, rounds the points to single precision.
bool keeps_surface_in_single_precision(const PlantMesh &mesh, const Vector3 &origin);
} // namespace plant_diffusion
