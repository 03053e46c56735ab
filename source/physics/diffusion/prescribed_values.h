#pragma once

#include "fem/domain/domain.h"
#include "fem/vector.h"
#include "physics/diffusion/coefficients.h"
#include "runtime/team.h"

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>

#include <array>

namespace plant_diffusion::diffusion
{
/// What is known of the nodes at which the concentration is prescribed.
struct PrescribedValues
{
  /// The middle of their range, or 0. The unknown is the deviation from it, so that small
  /// differences keep their digits.
  double baseline = 0;
  /// For the root and the leaves: the field, with ghosts, that is 1 at the nodes which are
  /// prescribed there and 0 at all others that do not hang.
  std::array<fem::Vector, 2> indicators;
};

/// Adds the prescribed deviations to `constraints`, which hold the hanging nodes and are not
/// closed. An expression may depend on the cell, so a node gets the mean of what its faces give;
/// that is why `VectorTools::interpolate_boundary_values` does not serve. Collective.
PrescribedValues prescribe_values(const fem::Domain &domain,
                                  const dealii::DoFHandler<3> &dof_handler,
                                  const dealii::IndexSet &relevant,
                                  const Coefficients &coefficients, const Team &team,
                                  dealii::AffineConstraints<double> &constraints);
} // namespace plant_diffusion::diffusion
