#include "diffusion/cell_integrator.h"

namespace plant_diffusion
{
CellIntegrator::CellIntegrator(int degree, const Physics &physics)
    : physics(physics), volume_rule(cell_rule(degree))
{
  for (int face = 0; face < 6; ++face)
    face_rules[face] = plane_rule(degree, face / 2, face % 2);
}

const CellSystem &CellIntegrator::integrate(const Element &element)
{
  integrate_faces(element);
  if (system.load.size() == 8)
    add_volume<8>(element);
  else
    add_volume<27>(element);
  return system;
}

const CellSystem &CellIntegrator::integrate_faces(const Element &element)
{
  const Eigen::Index n = volume_rule[0].values.size();
  system.matrix.setZero(n, n);
  system.sums.setZero(n);
  system.load.setZero(n);
  system.conductance.setZero();
  system.volume = system.source = system.ambient_inflow = 0;
  system.end_inflow = {0, 0};
  for (int face = 0; face < 6; ++face)
  {
    const Boundary boundary = element.boundary(face);
    if (boundary == Boundary::outer_wall && !physics.wall_transfer.is_zero())
      add_wall(element, face);
    else if (const int end = end_of(boundary);
             end >= 0 && physics.ends[end].condition == EndCondition::flux)
      add_end(element, face, end);
  }
  return system;
}

template <int n_nodes>
void CellIntegrator::add_volume(const Element &element)
{
  using Gradients = Eigen::Matrix<double, n_nodes, 3>;
  Eigen::Map<Eigen::Matrix<double, n_nodes, n_nodes>> matrix(system.matrix.data());
  for (const Sample &sample : volume_rule)
  {
    const Eigen::Matrix3d tangents = element.jacobian(sample), normals = cofactors(tangents);
    const double determinant = normals.col(0).dot(tangents.col(0));
    const Eigen::Matrix3d metric = sample.weight * physics.diffusivity.at(element, sample) /
                                   determinant * normals.transpose().lazyProduct(normals);
    const Gradients gradients = Eigen::Map<const Gradients>(sample.gradients.data());
    const Gradients fluxes = gradients.lazyProduct(metric);
    for (int j = 0; j < n_nodes; ++j)
      matrix.col(j) += fluxes.col(0) * gradients(j, 0) + fluxes.col(1) * gradients(j, 1) +
                       fluxes.col(2) * gradients(j, 2);
    system.conductance += metric.diagonal();

    const double volume = sample.weight * determinant;
    system.volume += volume;
    if (!physics.source.is_zero())
    {
      const double produced = volume * physics.source.at(element, sample);
      system.load += produced * sample.values;
      system.source += produced;
    }
  }
}

void CellIntegrator::add_wall(const Element &element, int face)
{
  for (const Sample &sample : face_rules[face])
  {
    const double transfer =
        element.area(sample, face / 2) * physics.wall_transfer.at(element, sample);
    const double inflow = transfer * physics.wall_ambient.at(element, sample);
    for (int j = 0; j < sample.values.size(); ++j)
      if (sample.values[j] != 0)
        system.matrix.col(j) += transfer * sample.values[j] * sample.values;
    system.sums += transfer * sample.values;
    system.load += inflow * sample.values;
    system.ambient_inflow += inflow;
  }
}

void CellIntegrator::add_end(const Element &element, int face, int end)
{
  const Physics::End &given = physics.ends[end];
  for (const Sample &sample : face_rules[face])
  {
    const double inflow =
        given.inward * element.area(sample, face / 2) * given.flux.at(element, sample);
    system.load += inflow * sample.values;
    system.end_inflow[end] += inflow;
  }
}
} // namespace plant_diffusion
