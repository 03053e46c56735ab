#pragma once

#include <plant_diffusion/model/mesh_options.h>

#include <optional>

namespace plant_diffusion
{
class ParameterTable;
}

namespace plant_diffusion::fem
{
/// Of mappings and elements.
inline constexpr unsigned int max_degree = 3;
/// Of a cell that refinement divides.
inline constexpr int n_children = 8;

enum class TriangulationKind
{
  /// p4est where the mesh is refined, and otherwise fully distributed.
  automatic,
  /// Each rank holds only its share of the cells. It cannot be refined.
  fully_distributed,
  /// Each rank holds all unrefined cells, and its share of the refined ones.
  p4est
};

struct DomainOptions
{
  TriangulationKind triangulation = TriangulationKind::automatic;
  int n_uniform_refinements = 0, n_adaptive_refinements = 0;
  /// The share of the cells that each adaptive refinement divides.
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
  PreconditionerKind preconditioner = PreconditionerKind::plant;
  /// The residual to reach, relative to the right-hand side.
  double tolerance = 1e-8;
  int max_iterations = 2000;
};

/// What every physics shares.
struct Options
{
  DomainOptions domain;
  SolverOptions solver;
};

/// The keys of refinement in "Mesh", and all of "Solver".
void declare_keys(ParameterTable &table, Options &options);

/// The first setting that does not suit another.
std::optional<OptionFault> find_fault(const Options &options);

/// Never `automatic`.
TriangulationKind choose_kind(const DomainOptions &options);

/// The cells of the last solve on a mesh of `n_cells`, estimated where the refinement is adaptive.
double estimate_n_cells(const DomainOptions &options, double n_cells);

/// The memory of a solve for one scalar field of this degree, for each cell of the refined mesh.
double scalar_bytes_per_cell(int degree);

/// The memory that each rank takes besides, for each cell of the whole unrefined mesh.
double replicated_bytes_per_cell(const DomainOptions &options);
} // namespace plant_diffusion::fem
