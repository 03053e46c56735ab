#pragma once

#include "diffusion/matrix.h"

namespace plant_diffusion
{
/// Aggregation multigrid that collapses radial lines, then sections, and solves the tree that
/// remains exactly. `edges` is as for `aggregate`, in the numbering of `matrix`, which must outlive
/// the result. It is not linear, so it needs flexible conjugate gradients. Collective.
Preconditioner make_plant_multigrid(const Matrix &matrix, Rows edges);
} // namespace plant_diffusion
