#pragma once

#include "diffusion/matrix.h"
#include "diffusion/physics.h"

namespace plant_diffusion
{
/// Integrals over the cells of each branch, summed over all ranks.
struct BranchIntegrals
{
  Values volume, source;
  /// Of the wall's transfer coefficient.
  Values transfer;
};

/// The discrete problem before values are prescribed. The rows of hanging nodes are empty.
struct LinearSystem
{
  Matrix matrix;
  Values load;
  /// The edges between neighbouring nodes, as `aggregate` takes them.
  Rows edges;
  BranchIntegrals branches;
};

/// Collective.
LinearSystem assemble(const Space &space, const Physics &physics, std::size_t n_branches);
} // namespace plant_diffusion
