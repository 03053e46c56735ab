#include "physics/diffusion/prescribed_values.h"

#include "fem/versions.h"

#include <algorithm>
#include <limits>

namespace plant_diffusion::diffusion
{
namespace
{
using namespace dealii;

/// Adds up the value that each face on an end gives its nodes, and counts those faces.
void add_face_values(const fem::Domain &domain, const DoFHandler<3> &dof_handler,
                     const Coefficients::End &end, const AffineConstraints<double> &hanging_nodes,
                     fem::Vector &sums, fem::Vector &counts)
{
  const FiniteElement<3> &fe = dof_handler.get_fe();
  FEValues<3> at_nodes(domain.mapping(), fe, Quadrature<3>(fe.get_unit_support_points()),
                       fem::Domain::site_flags());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned() && domain.may_touch(*cell, end.boundary))
      for (const unsigned int face : cell->face_indices())
        if (fem::boundary_of(*cell, face) == end.boundary)
        {
          at_nodes.reinit(cell);
          cell->get_dof_indices(indices);
          const std::vector<fem::Site> sites = domain.sites(at_nodes);
          for (const unsigned int i : at_nodes.dof_indices())
            if (fe.has_support_on_face(i, face) && !hanging_nodes.is_constrained(indices[i]))
            {
              sums(indices[i]) += end.value.at(sites[i]);
              counts(indices[i]) += 1;
            }
        }
}
} // namespace

PrescribedValues prescribe_values(const fem::Domain &domain, const DoFHandler<3> &dof_handler,
                                  const IndexSet &relevant, const Coefficients &coefficients,
                                  const Team &team, AffineConstraints<double> &constraints)
{
  fem::Vector sums(dof_handler.locally_owned_dofs(), relevant, team.communicator());
  std::array<fem::Vector, 2> counts{sums, sums};
  team.on_all(
      [&]
      {
        for (const EndIndex e : {at_root, at_leaves})
          if (coefficients.ends[e].condition == EndCondition::value)
            add_face_values(domain, dof_handler, coefficients.ends[e], constraints, sums,
                            counts[e]);
      });
  for (fem::Vector *vector : {&sums, &counts[at_root], &counts[at_leaves]})
  {
    vector->compress(VectorOperation::add);
    vector->update_ghost_values();
  }

  PrescribedValues result;
  for (fem::Vector &indicator : result.indicators)
    indicator.reinit(sums);
  std::vector<std::pair<types::global_dof_index, double>> values;
  double least = std::numeric_limits<double>::max(), most = -least;
  for (const types::global_dof_index i : relevant)
    if (const double n_faces = counts[at_root](i) + counts[at_leaves](i); n_faces > 0)
    {
      const double value = values.emplace_back(i, sums(i) / n_faces).second;
      least = std::min(least, value);
      most = std::max(most, value);
      for (const EndIndex e : {at_root, at_leaves})
        if (sums.in_local_range(i))
          result.indicators[e](i) = counts[e](i) / n_faces;
    }
  result.baseline = Utilities::MPI::min(least, team.communicator()) / 2 +
                    Utilities::MPI::max(most, team.communicator()) / 2;

  AffineConstraints<double> hanging_nodes;
  hanging_nodes.copy_from(constraints);
  hanging_nodes.close();
  for (fem::Vector &indicator : result.indicators)
  {
    hanging_nodes.distribute(indicator);
    indicator.update_ghost_values();
  }
  for (const auto &[index, value] : values)
    fem::constrain_to_value(constraints, index, value - result.baseline);
  return result;
}
} // namespace plant_diffusion::diffusion
