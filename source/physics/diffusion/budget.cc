#include "physics/diffusion/budget.h"

#include <deal.II/dofs/dof_accessor.h>

#include <algorithm>
#include <numeric>

namespace plant_diffusion::diffusion
{
namespace
{
using namespace dealii;

/// What enters a cell through the nodes at which `weights` is 1. Like `fem::ConservativeMatrix`, it
/// multiplies only differences.
double reaction(const CellSystem &cell, const Vector<double> &deviations,
                const Vector<double> &weights)
{
  double result = 0;
  for (unsigned int i = 0; i < deviations.size(); ++i)
  {
    double residual = cell.row_sums[i] * deviations[i] - cell.rhs[i];
    for (unsigned int j = 0; j < deviations.size(); ++j)
      residual += cell.matrix(i, j) * (deviations[j] - deviations[i]);
    result += weights[i] * residual;
  }
  return result;
}

double sum_of(const std::vector<double> &values)
{
  return std::accumulate(values.begin(), values.end(), 0.0);
}
} // namespace

Budget::Budget(const Skeleton &skeleton) : skeleton(skeleton), graph(make_branch_graph(skeleton))
{
  clear();
}

void Budget::clear()
{
  for (std::vector<double> *values : {&volume, &transfer, &source, &root, &leaves, &wall})
    values->assign(graph.branches.size(), 0.0);
}

void Budget::add(int branch, const CellSystem &cell)
{
  volume[branch] += cell.volume;
  source[branch] += cell.source;
  transfer[branch] += std::accumulate(cell.row_sums.begin(), cell.row_sums.end(), 0.0);
}

void Budget::compress(MPI_Comm communicator)
{
  for (std::vector<double> *values : {&volume, &transfer, &source})
    Utilities::MPI::sum(*values, communicator, *values);
}

std::optional<NodeId> Budget::find_sealed_piece() const
{
  std::vector<int> root_of(graph.branches.size());
  std::vector<double> piece_volume(skeleton.nodes.size(), 0.0), piece_transfer = piece_volume;
  for (std::size_t b = 0; b < root_of.size(); ++b)
  {
    const Branch &branch = graph.branches[b];
    root_of[b] = branch.parent < 0 ? branch.first_node : root_of[branch.parent];
    piece_volume[root_of[b]] += volume[b];
    piece_transfer[root_of[b]] += transfer[b];
  }
  for (const int node : root_of)
    if (piece_volume[node] > 0 && piece_transfer[node] <= 0)
      return skeleton.nodes[node].id;
  return std::nullopt;
}

void Budget::measure_flows(const fem::Domain &domain, const DoFHandler<3> &dof_handler,
                           const Coefficients &coefficients, const PrescribedValues &prescribed,
                           const fem::Vector &deviation)
{
  CellIntegrator integrator(domain, dof_handler.get_fe(), coefficients, prescribed.baseline);
  Vector<double> deviations(dof_handler.get_fe().n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(deviations.size());
  std::array<Vector<double>, 2> weights{deviations, deviations};
  for (const auto &cell : dof_handler.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_indices(indices);
    bool is_at_end = false;
    for (const EndIndex end : {at_root, at_leaves})
    {
      prescribed.indicators[end].extract_subvector_to(indices.begin(), indices.end(),
                                                      weights[end].begin());
      is_at_end = is_at_end || !weights[end].all_zero() ||
                  domain.may_touch(*cell, coefficients.ends[end].boundary);
    }
    const bool exchanges =
        !coefficients.wall_transfer.is_zero() && domain.may_touch(*cell, Boundary::outer_wall);
    if (!is_at_end && !exchanges)
      continue;

    const CellSystem &system =
        is_at_end ? integrator.integrate(cell) : integrator.integrate_faces(cell);
    cell->get_dof_values(deviation, deviations);
    const int branch = domain.ancestor(*cell).branch;
    wall[branch] += system.row_sums * deviations - system.wall_inflow;
    if (!is_at_end)
      continue;
    root[branch] += system.end_inflow[at_root] + reaction(system, deviations, weights[at_root]);
    leaves[branch] -=
        system.end_inflow[at_leaves] + reaction(system, deviations, weights[at_leaves]);
  }
  for (std::vector<double> *values : {&root, &leaves, &wall})
    Utilities::MPI::sum(*values, domain.communicator(), *values);
}

Flows Budget::total() const
{
  return {sum_of(root), sum_of(leaves), sum_of(wall), sum_of(source)};
}

ResultTable Budget::table(const std::vector<double> &at_nodes) const
{
  const std::size_t n = graph.branches.size();
  std::vector<double> first_value(n), last_value(n), flow(n, 0.0), uptake(n);
  // Children come after their parents. What enters a branch is what it and all beyond it lose.
  for (std::size_t b = n; b-- > 0;)
  {
    const Branch &branch = graph.branches[b];
    first_value[b] = at_nodes[branch.first_node];
    last_value[b] = at_nodes[branch.last_node];
    // Unlike a change of sign, this gives no -0.
    uptake[b] = 0 - wall[b];
    flow[b] += leaves[b] + wall[b] - source[b];
    if (branch.parent >= 0)
      flow[branch.parent] += flow[b];
  }
  return {"branches",
          {{"volume", volume},
           {"first_value", first_value},
           {"last_value", last_value},
           {"flow", flow},
           {"wall_uptake", uptake},
           {"leaf_flow", leaves},
           {"source", source}}};
}
} // namespace plant_diffusion::diffusion
