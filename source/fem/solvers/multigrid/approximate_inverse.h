#pragma once

#include "fem/vector.h"

namespace plant_diffusion::fem
{
/// A preconditioner, as deal.II's solvers take it.
class ApproximateInverse
{
public:
  virtual ~ApproximateInverse() = default;

  /// Both vectors come from the matrix's `make_vector`. Collective.
  virtual void vmult(Vector &x, const Vector &rhs) const = 0;
};
} // namespace plant_diffusion::fem
