#pragma once

#include "diffusion/matrix.h"

namespace plant_diffusion
{
/// The exact inverse of a small matrix, by Amesos's sparse LU. Collective.
Preconditioner make_direct_solver(const Matrix &matrix);

/// A cycle of ML's smoothed aggregation, with the settings that deal.II gives it. Collective.
Preconditioner make_algebraic_multigrid(const Matrix &matrix);
} // namespace plant_diffusion
