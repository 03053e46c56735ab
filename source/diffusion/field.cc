#include "diffusion/field.h"

#include "diffusion/collective.h"
#include "diffusion/multigrid.h"
#include "diffusion/trilinos.h"

#include <algorithm>
#include <limits>

namespace plant_diffusion
{
namespace
{
void set_hanging_nodes(const Space &space, Values &values)
{
  for (std::size_t node = 0; node < space.masters.size(); ++node)
    if (!space.masters[node].empty())
    {
      values[node] = 0;
      for (const auto &[master, weight] : space.masters[node])
        values[node] += weight * values[master];
    }
}

/// Adds up the value that each face on an end gives its nodes, and counts those faces.
void add_end_values(const Space &space, const Physics &physics, Values &sums,
                    std::array<Values, 2> &counts)
{
  const std::vector<Sample> at_nodes = lattice_samples(space.degree, space.degree);
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (int face = 0; face < 6; ++face)
    {
      const int end = end_of(space.piece->cells[space.cells[cell].ancestor].boundary[face]);
      if (end < 0 || physics.ends[end].condition != EndCondition::value)
        continue;
      const Element element(space, cell);
      for (int k = 0; k < space.n_cell_nodes() && element.boundary(face) != Boundary::none; ++k)
        if (at_nodes[k].reference[face / 2] == face % 2 && !space.hangs(element.nodes[k]))
        {
          sums[element.nodes[k]] += physics.ends[end].value.at(element, at_nodes[k]);
          ++counts[end][element.nodes[k]];
        }
    }
}

/// Cuts the nodes at which `known` is not 0 out of the system; their corrections are 0.
void eliminate(const Values &known, Rows &rows, Values &rhs)
{
  for (int i = 0; i < rows.size(); ++i)
  {
    for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
      if (known[i] != 0 || known[rows.columns[k]] != 0)
      {
        rows.sums[i] -= rows.entries[k];
        rows.entries[k] = 0;
      }
    if (known[i] != 0)
    {
      rhs[i] = 0;
      if (rows.starts[i] == rows.starts[i + 1])
        rows.sums[i] = 1;
    }
  }
}
} // namespace

Field initial_field(const Space &space, const Physics &physics)
{
  const Values zeros(space.numbering.n_local(), 0.0);
  Field field{0, zeros, {zeros, zeros}};
  auto &[on_root, on_leaves] = field.prescribed;
  add_end_values(space, physics, field.deviations, field.prescribed);
  const Halo halo(space.numbering);
  for (Values *values : {&field.deviations, &on_root, &on_leaves})
  {
    halo.accumulate(*values);
    halo.update(*values);
  }

  // The largest value and minus the least.
  std::array<double, 2> extremes;
  extremes.fill(std::numeric_limits<double>::lowest());
  for (std::size_t i = 0; i < zeros.size(); ++i)
    if (const double n_faces = on_root[i] + on_leaves[i]; n_faces > 0)
    {
      const double value = field.deviations[i] /= n_faces;
      extremes = {std::max(extremes[0], value), std::max(extremes[1], -value)};
      on_root[i] /= n_faces;
      on_leaves[i] /= n_faces;
    }
  reduce_each(extremes, space.numbering.communicator, MPI_MAX);
  field.level = extremes[0] / 2 - extremes[1] / 2;
  for (std::size_t i = 0; i < zeros.size(); ++i)
    if (on_root[i] + on_leaves[i] > 0)
      field.deviations[i] -= field.level;
  return field;
}

Convergence solve_field(const Space &space, LinearSystem system, const SolverOptions &options,
                        Field &field)
{
  // The matrix has the ghosts of the space, and perhaps more after them.
  Matrix &matrix = system.matrix;
  Values &deviations = field.deviations, &rhs = system.load, known = matrix.zeros();
  deviations.resize(known.size());
  matrix.halo.update(deviations);
  for (int i = 0; i < matrix.rows.size(); ++i)
  {
    rhs[i] -= matrix.rows.times(i, deviations) + matrix.rows.sums[i] * field.level;
    known[i] = field.prescribed[0][i] + field.prescribed[1][i] +
               (matrix.rows.starts[i] == matrix.rows.starts[i + 1]);
  }
  matrix.halo.update(known);
  eliminate(known, matrix.rows, rhs);

  Values correction;
  const Convergence convergence =
      solve_to_tolerance(matrix,
                         options.preconditioner == PreconditionerKind::plant
                             ? make_plant_multigrid(matrix, std::move(system.edges))
                             : make_algebraic_multigrid(matrix),
                         rhs, options.tolerance, options.max_iterations, correction);
  for (int i = 0; i < matrix.rows.size(); ++i)
    if (known[i] == 0)
      deviations[i] += correction[i];
  matrix.halo.update(deviations);
  deviations.resize(space.numbering.n_local());
  for (Values *values : {&deviations, &field.prescribed[0], &field.prescribed[1]})
    set_hanging_nodes(space, *values);
  return convergence;
}
} // namespace plant_diffusion
