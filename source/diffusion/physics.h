#pragma once

#include "diffusion/diffusion_options.h"
#include "diffusion/expression.h"

namespace plant_diffusion
{
/// `PhysicsOptions` with the expressions parsed.
struct Physics
{
  struct End
  {
    EndCondition condition;
    Expression value, flux;
    /// 1 where a positive flux enters the plant, and -1 where it leaves.
    double inward;
  };

  /// Throws `DiffusionError`.
  explicit Physics(const PhysicsOptions &options);

  /// Throws on all ranks if an expression has been out of range on any. Collective.
  void raise_faults(MPI_Comm communicator) const;

  Expression diffusivity, source, wall_transfer, wall_ambient;
  /// The root, then the leaves.
  std::array<End, 2> ends;
};

/// The position of a boundary in `Physics::ends`, or -1.
inline int end_of(Boundary boundary)
{
  return boundary == Boundary::root ? 0 : boundary == Boundary::leaves ? 1 : -1;
}

/// The fault of a problem in which nothing fixes the level of the field in `where`.
OptionFault no_unique_solution(const std::string &where);

/// Throws on all ranks the fault of the first rank that has one. Collective.
void raise_everywhere(const std::optional<OptionFault> &fault, MPI_Comm communicator);
} // namespace plant_diffusion
