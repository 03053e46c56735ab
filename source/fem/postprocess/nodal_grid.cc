#include "fem/postprocess/nodal_grid.h"

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_tools.h>
#include <deal.II/fe/fe_values.h>

namespace plant_diffusion::fem
{
namespace
{
using namespace dealii;

/// The element's nodes at the corners of each hexahedron between them, in VTK's order.
std::vector<std::array<unsigned int, 8>> hexahedra_of(unsigned int degree)
{
  const std::vector<unsigned int> node = FETools::lexicographic_to_hierarchic_numbering<3>(degree);
  const unsigned int n = degree + 1;
  std::vector<std::array<unsigned int, 8>> hexahedra;
  for (unsigned int k = 0; k < degree; ++k)
    for (unsigned int j = 0; j < degree; ++j)
      for (unsigned int i = 0; i < degree; ++i)
      {
        auto &corners = hexahedra.emplace_back();
        for (int c = 0; c < 8; ++c)
          corners[vtk_corner[c]] = node[i + (c & 1) + n * (j + (c >> 1 & 1) + n * (k + (c >> 2)))];
      }
  return hexahedra;
}
} // namespace

NodalGrid::NodalGrid(const Domain &domain, const DoFHandler<3> &dof_handler)
{
  const FiniteElement<3> &fe = dof_handler.get_fe();
  const std::vector<std::array<unsigned int, 8>> hexahedra = hexahedra_of(fe.degree);
  std::vector<Point<3>> middles;
  middles.reserve(hexahedra.size());
  for (const auto &corners : hexahedra)
    middles.push_back(
        (fe.unit_support_point(corners[0]) + fe.unit_support_point(corners[vtk_corner[7]])) / 2);
  unit_centres = Quadrature<3>(middles, std::vector<double>(middles.size(), 1.0 / middles.size()));

  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  std::vector<int> point_of_node(relevant.n_elements(), -1);
  std::vector<std::int32_t> branch;
  std::vector<std::uint8_t> material;
  FEValues<3> at_nodes(domain.mapping(), fe, Quadrature<3>(fe.get_unit_support_points()),
                       update_quadrature_points);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  std::vector<int> points(indices.size());
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned())
    {
      // The first eight nodes are the vertices.
      if (fe.degree > 1)
        at_nodes.reinit(cell);
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
      {
        int &point = point_of_node[relevant.index_within_set(indices[i])];
        if (point < 0)
        {
          point = static_cast<int>(piece.points.size());
          piece.points.push_back(
              domain.position(i < 8 ? cell->vertex(i) : at_nodes.quadrature_point(i)));
          node_of_point.push_back(indices[i]);
        }
        points[i] = point;
      }
      for (const auto &corners : hexahedra)
        for (const unsigned int corner : corners)
          piece.connectivity.push_back(points[corner]);
      const MeshCell &ancestor = domain.ancestor(*cell);
      branch.insert(branch.end(), hexahedra.size(), ancestor.branch);
      material.insert(material.end(), hexahedra.size(),
                      static_cast<std::uint8_t>(ancestor.material));
    }
  piece.cell_data.push_back({"branch", std::move(branch)});
  piece.cell_data.push_back({"material", std::move(material)});
}

std::vector<double> NodalGrid::at_points(const Vector &field) const
{
  std::vector<double> values(node_of_point.size());
  field.extract_subvector_to(node_of_point, values);
  return values;
}
} // namespace plant_diffusion::fem
