#pragma once

#include <plant_diffusion/model/mesh_options.h>

#include <optional>
#include <string>

namespace plant_diffusion
{
/// What is prescribed on the root sections or on the tips.
enum class EndCondition
{
  value,
  flux
};

/// The problem -div(D grad c) = source. Each string is an expression in `x`, `y`, `z`, `radius`
/// (the outer one of the branch), `order` (0 on a main axis), `material` (`pith` or `rind`) and
/// `pi`. The defaults are the paper's problem.
struct PhysicsOptions
{
  /// "Diffusion/Diffusivity": D, which must be positive.
  std::string diffusivity = "1";
  /// "Diffusion/Source": what is produced per volume.
  std::string source = "0";

  /// "Diffusion/Root condition"
  EndCondition root_condition = EndCondition::value;
  /// "Diffusion/Root value"
  std::string root_value = "1";
  /// "Diffusion/Root flux": the inward flux density.
  std::string root_flux = "0";

  /// "Diffusion/Leaf condition"
  EndCondition leaf_condition = EndCondition::flux;
  /// "Diffusion/Leaf value"
  std::string leaf_value = "0";
  /// "Diffusion/Leaf flux": the outward flux density.
  std::string leaf_flux = "100";

  /// "Diffusion/Wall transfer coefficient": h in -D grad c . n = h (c - ambient) on the outer
  /// wall; it must not be negative.
  std::string wall_transfer = "0";
  /// "Diffusion/Wall ambient value"
  std::string wall_ambient = "0";
};

enum class TriangulationKind
{
  /// p4est where the mesh is refined, and otherwise fully distributed.
  automatic,
  /// Each rank holds only its share of the cells. It cannot be refined.
  fully_distributed,
  /// Each rank holds all unrefined cells, and its share of the refined ones.
  p4est
};

struct RefinementOptions
{
  /// "Solver/Triangulation"
  TriangulationKind triangulation = TriangulationKind::automatic;
  /// "Mesh/Refinements": uniform ones before the solve; 0 to 8.
  int n_uniform = 0;
  /// "Mesh/Adaptive refinements": how often to estimate the error, refine and solve again; 0 to 12.
  int n_adaptive = 0;
  /// "Mesh/Adaptive fraction": the share of the cells that each of those refines; above 0, up to 1.
  double adaptive_fraction = 0.15;
};

enum class PreconditionerKind
{
  /// Multigrid along the radial lines, rings and sections of the plant.
  plant,
  /// Trilinos ML.
  amg
};

struct SolverOptions
{
  /// "Solver/Preconditioner"
  PreconditionerKind preconditioner = PreconditionerKind::plant;
  /// "Solver/Tolerance": the residual relative to the right-hand side; above 0 and below 1.
  double tolerance = 1e-8;
  /// "Solver/Maximum iterations"; at least 1.
  int max_iterations = 2000;
};

struct DiffusionOptions
{
  /// "Diffusion/Polynomial degree": 1 or 2.
  int degree = 1;
  PhysicsOptions physics;
  RefinementOptions refinement;
  SolverOptions solver;
};

/// The first fault that shows without a mesh, under the key that is quoted above.
std::optional<OptionFault> find_fault(const DiffusionOptions &options);
} // namespace plant_diffusion
