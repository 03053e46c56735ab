#pragma once

#include "fem/domain/domain.h"
#include "fem/vector.h"

#include <deal.II/dofs/dof_handler.h>

#include <vector>

namespace plant_diffusion::fem
{
// These take a scalar field of `FE_Q` with its ghosts back to the plant. Both are collective.

/// For each node of the skeleton the mean over the cross-section at its `Station`, or NaN where it
/// has none; on all ranks.
std::vector<double> section_means(const Domain &domain, const dealii::DoFHandler<3> &dof_handler,
                                  const Vector &field);

/// The values at the vertices of this rank's `PlantMesh::share`.
std::vector<double> vertex_values(const Domain &domain, const dealii::DoFHandler<3> &dof_handler,
                                  const Vector &field);
} // namespace plant_diffusion::fem
