#include "diffusion/measurements.h"

#include "diffusion/cell_integrator.h"
#include "diffusion/collective.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace plant_diffusion
{
namespace
{
/// What enters a cell through the nodes at which `weights` is 1.
double reaction(const Element &element, const CellSystem &system, const Field &field,
                const Values &weights)
{
  double result = 0;
  for (int i = 0; i < system.load.size(); ++i)
  {
    const double here = field.deviations[element.nodes[i]];
    double residual = system.sums[i] * (field.level + here) - system.load[i];
    for (int j = 0; j < system.load.size(); ++j)
      residual += system.matrix(j, i) * (field.deviations[element.nodes[j]] - here);
    result += weights[element.nodes[i]] * residual;
  }
  return result;
}
} // namespace

BranchFlows measure_flows(const Space &space, const Physics &physics, const Field &field,
                          std::size_t n_branches)
{
  const Values zeros(n_branches, 0.0);
  BranchFlows flows{zeros, zeros, zeros};
  CellIntegrator integrator(space.degree, physics);
  const auto &[on_root, on_leaves] = field.prescribed;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const Element element(space, cell);
    const bool is_held =
        std::any_of(element.nodes, element.nodes + space.n_cell_nodes(),
                    [&field](int node)
                    { return field.prescribed[0][node] != 0 || field.prescribed[1][node] != 0; });
    const CellSystem &system =
        is_held ? integrator.integrate(element) : integrator.integrate_faces(element);
    const int branch = element.ancestor.branch;
    flows.root[branch] += system.end_inflow[0];
    flows.leaves[branch] -= system.end_inflow[1];
    if (is_held)
    {
      flows.root[branch] += reaction(element, system, field, on_root);
      flows.leaves[branch] -= reaction(element, system, field, on_leaves);
    }
    double outflow = -system.ambient_inflow;
    for (int k = 0; k < space.n_cell_nodes(); ++k)
      outflow += system.sums[k] * (field.level + field.deviations[element.nodes[k]]);
    flows.wall[branch] += outflow;
  }
  for (Values *values : {&flows.root, &flows.leaves, &flows.wall})
    reduce_each(*values, space.numbering.communicator);
  return flows;
}

Values measure_stations(const Space &space, const Field &field,
                        const std::vector<Station> &stations)
{
  // Slices are equal or apart, so the end of one finds it.
  std::map<MeshIndex, std::vector<int>> by_slice_end;
  for (std::size_t s = 0; s < stations.size(); ++s)
    if (stations[s].slice.begin < stations[s].slice.end)
      by_slice_end[stations[s].slice.end].push_back(static_cast<int>(s));

  Values sums(stations.size(), 0.0), areas = sums;
  std::map<double, std::vector<Sample>> rules;
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const SubCell &box = space.cells[cell];
    const MeshIndex index = space.piece->cells[box.ancestor].index;
    const auto slice = by_slice_end.upper_bound(index);
    if (slice == by_slice_end.end() || stations[slice->second[0]].slice.begin > index)
      continue;
    // The cells of a slice come together and use the same few rules.
    if (rules.size() > 4 * slice->second.size())
      rules.clear();
    const Element element(space, cell);
    for (const int s : slice->second)
    {
      const double z = std::clamp(stations[s].z, 0.0, 1.0);
      const double height = (z - box.origin.z()) / box.size;
      if (height < 0 || height > 1 || (height == 1 && z < 1))
        continue;
      std::vector<Sample> &rule = rules[height];
      if (rule.empty())
        rule = plane_rule(space.degree, 2, height);
      for (const Sample &sample : rule)
      {
        const double area = element.area(sample, 2);
        sums[s] += area * element.value(field.deviations, sample);
        areas[s] += area;
      }
    }
  }
  reduce_each(sums, space.numbering.communicator);
  reduce_each(areas, space.numbering.communicator);
  for (std::size_t s = 0; s < sums.size(); ++s)
    sums[s] = areas[s] > 0 ? field.level + sums[s] / areas[s] : std::nan("");
  return sums;
}

Values measure_vertices(const Space &space, const Field &field, CellRange share, bool shares_piece)
{
  const MeshPiece &piece = *space.piece;
  Values values(piece.vertices.size(), std::numeric_limits<double>::lowest());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (int corner = 0; corner < 8; ++corner)
      if (const Vector3 point = lattice_point(corner, 1);
          space.cells[cell].in_ancestor(point) == point)
        values[piece.cells[space.cells[cell].ancestor].vertices[vtk_corner[corner]]] =
            field.level + field.deviations[space.nodes(cell)[space.corner_node(corner)]];
  if (shares_piece)
    reduce_each(values, space.numbering.communicator, MPI_MAX);

  std::vector<bool> is_used(values.size(), false);
  for (const MeshCell &cell : piece.cells)
    if (cell.index >= share.begin && cell.index < share.end)
      for (const std::uint32_t vertex : cell.vertices)
        is_used[vertex] = true;
  Values result;
  for (std::size_t vertex = 0; vertex < values.size(); ++vertex)
    if (is_used[vertex])
      result.push_back(values[vertex]);
  return result;
}
} // namespace plant_diffusion
