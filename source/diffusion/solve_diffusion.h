#pragma once

#include "diffusion/diffusion_options.h"
#include <plant_diffusion/mesh/plant_mesh.h>

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace plant_diffusion
{
/// A fault of the options that shows only on the mesh, such as a diffusivity that is not positive
/// somewhere. A result that cannot be written has the key "Output/Directory".
class DiffusionError : public std::runtime_error
{
public:
  explicit DiffusionError(const OptionFault &fault)
      : std::runtime_error(fault.key + ": " + fault.cause), fault(fault)
  {
  }

  OptionFault fault;
};

/// Flows in amount per time, with root + source = leaves + wall.
struct Fluxes
{
  /// Inward. Where a value is prescribed, the flux comes from the discrete residual.
  double root = 0;
  /// Outward.
  double leaves = 0, wall = 0;
  double source = 0;
};

/// Wall-clock seconds of the slowest rank, summed over adaptive refinements.
struct DiffusionSeconds
{
  double triangulation = 0, assembly = 0;
  /// Includes the set-up of the preconditioner.
  double solve = 0;
  double output = 0;
};

/// All but `vertex_values` is the same on every rank.
struct DiffusionResult
{
  /// Otherwise no file was written, and the fluxes and values are not set.
  bool converged = false;
  /// Of the last solve.
  int n_iterations = 0;
  double relative_residual = 0;
  std::uint64_t n_cells = 0, n_unknowns = 0;
  /// The one that was used; never `automatic`.
  TriangulationKind triangulation = TriangulationKind::fully_distributed;

  Fluxes flux;
  double min_concentration = 0, max_concentration = 0;
  DiffusionSeconds seconds;

  /// The concentration at the vertices of `mesh.evaluate(mesh.share(rank, n_ranks))`.
  std::vector<double> vertex_values;
};

/// Is told of each step that has ended, on every rank.
using DiffusionLog =
    std::function<void(const std::string &step, double seconds, const std::string &result)>;

/// Solves on a valid mesh, collectively on `communicator`, whose ranks all pass the same mesh and
/// options. MPI must have been started by `dealii::Utilities::MPI::MPI_InitFinalize`.
///
/// Writes solution.pvtu with its pieces solution-*.vtu, branches.csv and nodes.csv into `folder`,
/// which must exist; an empty path writes nothing. A `DiffusionError` is thrown on all ranks
/// alike. Any other exception may have struck only some of them.
DiffusionResult solve_diffusion(const PlantMesh &mesh, const DiffusionOptions &options,
                                MPI_Comm communicator, const std::filesystem::path &folder,
                                const DiffusionLog &log = {});
} // namespace plant_diffusion
