#include "fem/solvers/multigrid/edge_conductances.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_tools.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace plant_diffusion::fem
{
using namespace dealii;

void EdgeConductances::reinit(const DoFHandler<3> &dof_handler,
                              const AffineConstraints<double> &new_constraints)
{
  constraints = &new_constraints;
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  first = owned.is_empty() ? 0 : owned.nth_index_in_set(0);
  neighbours.assign(owned.n_elements(), {});

  // The nodes are Gauss-Lobatto points, so an edge stands for their weights across it.
  const FiniteElement<3> &fe = dof_handler.get_fe();
  unit_points = fe.get_unit_support_points();
  const unsigned int n = fe.degree + 1;
  const QGaussLobatto<1> line(n);
  const std::vector<unsigned int> node =
      FETools::lexicographic_to_hierarchic_numbering<3>(fe.degree);
  cell_edges.clear();
  for (unsigned int k = 0; k < node.size(); ++k)
  {
    const std::array<unsigned int, 3> at{k % n, k / n % n, k / n / n};
    for (unsigned int d = 0, stride = 1; d < 3; ++d, stride *= n)
      if (at[d] + 1 < n)
      {
        const double section = line.weight(at[(d + 1) % 3]) * line.weight(at[(d + 2) % 3]);
        const double length = line.point(at[d] + 1)[0] - line.point(at[d])[0];
        cell_edges.push_back({node[k], node[k + stride], d, section / length});
      }
  }
}

void EdgeConductances::add(const FullMatrix<double> &conduction,
                           const std::vector<types::global_dof_index> &indices)
{
  // Between opposite faces: the energy of the field that rises by 1 from one to the other.
  Tensor<1, 3> across;
  for (unsigned int i = 0; i < indices.size(); ++i)
    for (unsigned int j = 0; j < i; ++j)
      for (unsigned int d = 0; d < 3; ++d)
        across[d] -= conduction(i, j) * std::pow(unit_points[i][d] - unit_points[j][d], 2);

  const bool is_constrained =
      std::any_of(indices.begin(), indices.end(),
                  [this](auto index) { return constraints->is_constrained(index); });
  for (const auto &[a, b, direction, share] : cell_edges)
    if (is_constrained)
      connect_masters(indices[a], indices[b], share * across[direction]);
    else
      connect(indices[a], indices[b], share * across[direction]);
}

void EdgeConductances::connect_masters(types::global_dof_index a, types::global_dof_index b,
                                       double conductance)
{
  // The difference along the edge, as a weighted sum of nodes that do not hang.
  std::map<types::global_dof_index, double> difference;
  for (const auto &[end, sign] : {std::pair(a, 1.0), std::pair(b, -1.0)})
    if (const auto *masters = constraints->get_constraint_entries(end);
        masters && !masters->empty())
      for (const auto &[master, weight] : *masters)
        difference[master] += sign * weight;
    else
      difference[end] += sign;
  for (auto i = difference.begin(); i != difference.end(); ++i)
    for (auto j = difference.begin(); j != i; ++j)
      connect(i->first, j->first, -conductance * i->second * j->second);
}

void EdgeConductances::connect(types::global_dof_index a, types::global_dof_index b,
                               double conductance)
{
  for (const auto &[node, other] : {std::pair(a, b), std::pair(b, a)})
    if (node >= first && node - first < neighbours.size())
    {
      auto &list = neighbours[node - first];
      const auto found = std::find_if(list.begin(), list.end(),
                                      [other = other](const auto &n) { return n.index == other; });
      if (found == list.end())
        list.push_back({other, conductance});
      else
        found->conductance += conductance;
    }
}

Rows EdgeConductances::take_rows()
{
  Rows rows;
  rows.sums.resize(neighbours.size(), 0.0);
  for (std::size_t i = 0; i < neighbours.size(); ++i)
  {
    // Hanging nodes leave some negative conductances, which are no bonds.
    for (const auto &[index, conductance] : neighbours[i])
      if (conductance > 0 && index >= first && index - first < neighbours.size())
      {
        rows.columns.push_back(static_cast<int>(index - first));
        rows.entries.push_back(-conductance);
      }
      else if (conductance > 0)
        rows.sums[i] += conductance;
    rows.starts.push_back(rows.columns.size());
  }
  neighbours.clear();
  neighbours.shrink_to_fit();
  return rows;
}
} // namespace plant_diffusion::fem
