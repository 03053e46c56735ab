#pragma once

#include <plant_diffusion/triangulation/triangulation.h>

namespace plant_diffusion::fem
{
/// As `make_mapping`, for a triangulation whose unrefined cells are those of `piece` and whose
/// coordinates are relative to `origin`. Collective.
PlantMapping follow_splines(const PlantMesh &mesh, const MeshPiece &piece, const Vector3 &origin,
                            unsigned int degree, dealii::Triangulation<3> &triangulation);
} // namespace plant_diffusion::fem
