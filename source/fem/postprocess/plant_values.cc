#include "fem/postprocess/plant_values.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/matrix_free/fe_point_evaluation.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

/// Integrates a field over planes of constant reference z in the ancestor of a cell.
class SectionIntegrator
{
public:
  SectionIntegrator(const Mapping<3> &mapping, const FiniteElement<3> &fe)
      : plane(fe.degree + 1), evaluator(mapping, fe, update_values | update_jacobians),
        cell_values(fe.n_dofs_per_cell()), unit_points(plane.size())
  {
  }

  /// Adds nothing if the plane misses the cell. One between two cells belongs to the upper.
  void add(const DoFHandler<3>::active_cell_iterator &cell, const CellLocation &location, double z,
           const Vector &field, double &integral, double &area)
  {
    const double size = location.edges.col(0).norm();
    const Vector3 low = location.corner.cwiseMin(location.in_ancestor({1, 1, 1}));
    if (z < low.z() || z > low.z() + size || (z == low.z() + size && z < 1))
      return;
    for (unsigned int q = 0; q < plane.size(); ++q)
      unit_points[q] = location.in_cell(
          {low.x() + size * plane.point(q)[0], low.y() + size * plane.point(q)[1], z});
    cell->get_dof_values(field, cell_values.begin(), cell_values.end());
    evaluator.reinit(cell, unit_points);
    evaluator.evaluate(cell_values, EvaluationFlags::values);

    // The ancestor's x and y in the cell's frame.
    const Point<3> along_x = to_point(location.edges.row(0).transpose() / size),
                   along_y = to_point(location.edges.row(1).transpose() / size);
    for (unsigned int q = 0; q < plane.size(); ++q)
    {
      const Tensor<2, 3> jacobian = evaluator.jacobian(q);
      const double weight =
          plane.weight(q) * cross_product_3d(jacobian * along_x, jacobian * along_y).norm();
      integral += weight * evaluator.get_value(q);
      area += weight;
    }
  }

private:
  const QGauss<2> plane;
  FEPointEvaluation<1, 3> evaluator;
  std::vector<double> cell_values;
  std::vector<Point<3>> unit_points;
};
} // namespace

std::vector<double> section_means(const Domain &domain, const DoFHandler<3> &dof_handler,
                                  const Vector &field)
{
  // Slices are equal or apart, so the end of one finds it.
  const std::vector<Station> stations = domain.mesh().stations();
  std::map<MeshIndex, std::vector<int>> by_slice_end;
  for (std::size_t s = 0; s < stations.size(); ++s)
    if (stations[s].slice.begin < stations[s].slice.end)
      by_slice_end[stations[s].slice.end].push_back(static_cast<int>(s));

  std::vector<double> integrals(stations.size(), 0.0), areas = integrals;
  SectionIntegrator integrator(domain.mapping(), dof_handler.get_fe());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      const MeshIndex index = domain.ancestor(*cell).index;
      const auto slice = by_slice_end.upper_bound(index);
      if (slice == by_slice_end.end() || stations[slice->second[0]].slice.begin > index)
        continue;
      const CellLocation location = locate(*cell, domain.piece());
      for (const int s : slice->second)
        integrator.add(cell, location, std::clamp(stations[s].z, 0.0, 1.0), field, integrals[s],
                       areas[s]);
    }
  Utilities::MPI::sum(integrals, domain.communicator(), integrals);
  Utilities::MPI::sum(areas, domain.communicator(), areas);
  for (std::size_t s = 0; s < stations.size(); ++s)
    integrals[s] = areas[s] > 0 ? integrals[s] / areas[s] : std::nan("");
  return integrals;
}

std::vector<double> vertex_values(const Domain &domain, const DoFHandler<3> &dof_handler,
                                  const Vector &field)
{
  // The piece's vertices come first in the triangulation, before those of refinement.
  const MeshPiece &piece = domain.piece();
  std::vector<double> values(piece.vertices.size(), std::numeric_limits<double>::lowest());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
      for (const unsigned int v : cell->vertex_indices())
        if (const unsigned int vertex = cell->vertex_index(v); vertex < values.size())
          values[vertex] = field(cell->vertex_dof_index(v, 0));
  // p4est shares out the cells in its own way.
  const MPI_Comm communicator = domain.communicator();
  if (domain.kind() == TriangulationKind::p4est)
    Utilities::MPI::max(values, communicator, values);

  const CellRange share = domain.mesh().share(Utilities::MPI::this_mpi_process(communicator),
                                              Utilities::MPI::n_mpi_processes(communicator));
  std::vector<bool> is_used(values.size(), false);
  for (const MeshCell &cell : piece.cells)
    if (cell.index >= share.begin && cell.index < share.end)
      for (const std::uint32_t vertex : cell.vertices)
        is_used[vertex] = true;
  std::vector<double> result;
  for (std::size_t vertex = 0; vertex < values.size(); ++vertex)
    if (is_used[vertex])
      result.push_back(values[vertex]);
  return result;
}
} // namespace plant_diffusion::fem
