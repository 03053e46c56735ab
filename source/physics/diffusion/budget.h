#pragma once

#include "fem/vector.h"
#include "physics/diffusion/cell_integrator.h"
#include "physics/diffusion/prescribed_values.h"
#include "physics/results.h"
#include "skeleton/branch_graph.h"

#include <optional>
#include <vector>

namespace plant_diffusion::diffusion
{
/// Flows in amount per time. In balance, root + source = leaves + wall.
struct Flows
{
  /// Inward.
  double root = 0;
  /// Outward.
  double leaves = 0, wall = 0;
  double source = 0;
};

/// What each branch of the plant holds, produces, gains and loses.
class Budget
{
public:
  explicit Budget(const Skeleton &skeleton);

  /// Assembly starts with `clear`, adds each owned cell, and ends with the collective `compress`.
  void clear();
  void add(int branch, const CellSystem &cell);
  void compress(MPI_Comm communicator);

  /// After assembly: the root of a piece of the plant through whose wall nothing can pass, if any.
  std::optional<NodeId> find_sealed_piece() const;

  /// After the solve: measures what crosses the boundary. Where a value is prescribed, that is the
  /// residual of the discrete equations, so it balances the rest as closely as those were solved.
  /// `deviation` has its ghosts. Collective.
  void measure_flows(const fem::Domain &domain, const dealii::DoFHandler<3> &dof_handler,
                     const Coefficients &coefficients, const PrescribedValues &prescribed,
                     const fem::Vector &deviation);

  Flows total() const;
  /// For branches.csv. `at_nodes` is the concentration at each node of the skeleton.
  ResultTable table(const std::vector<double> &at_nodes) const;

private:
  const Skeleton &skeleton;
  const BranchGraph graph;
  /// By branch. `transfer` is the integral of the wall's coefficient; the rest is as in `Flows`.
  std::vector<double> volume, transfer, source, root, leaves, wall;
};
} // namespace plant_diffusion::diffusion
