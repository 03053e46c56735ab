#include "physics/diffusion/cell_integrator.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>

namespace plant_diffusion::diffusion
{
using namespace dealii;

CellIntegrator::CellIntegrator(const fem::Domain &domain, const FiniteElement<3> &fe,
                               const Coefficients &coefficients, double baseline)
    : domain(domain), coefficients(coefficients), baseline(baseline),
      fe_values(domain.mapping(), fe, QGauss<3>(fe.degree + 1),
                update_values | update_gradients | update_JxW_values | fem::Domain::site_flags()),
      face_values(domain.mapping(), fe, QGauss<2>(fe.degree + 1),
                  update_values | update_JxW_values | fem::Domain::site_flags())
{
  const unsigned int n = fe.n_dofs_per_cell();
  system.matrix.reinit(n, n);
  system.conduction.reinit(n, n);
  system.row_sums.reinit(n);
  system.rhs.reinit(n);
  system.indices.resize(n);
  weighted_gradients.resize(fe_values.n_quadrature_points);
}

const CellSystem &CellIntegrator::integrate(const Cell &cell)
{
  integrate_faces(cell);
  fe_values.reinit(cell);
  add_volume();
  return system;
}

const CellSystem &CellIntegrator::integrate_faces(const Cell &cell)
{
  cell->get_dof_indices(system.indices);
  system.matrix = 0;
  system.row_sums = 0;
  system.rhs = 0;
  system.volume = system.source = system.wall_inflow = 0;
  system.end_inflow = {0, 0};
  const auto touches = [&](Boundary boundary) { return domain.may_touch(*cell, boundary); };
  const bool exchanges = !coefficients.wall_transfer.is_zero() && touches(Boundary::outer_wall);
  if (!exchanges && !touches(Boundary::root) && !touches(Boundary::leaves))
    return system;

  for (const unsigned int face : cell->face_indices())
  {
    const Boundary boundary = fem::boundary_of(*cell, face);
    if (boundary == Boundary::outer_wall && exchanges)
    {
      face_values.reinit(cell, face);
      add_wall();
    }
    for (const EndIndex end : {at_root, at_leaves})
      if (boundary == coefficients.ends[end].boundary &&
          coefficients.ends[end].condition == EndCondition::flux)
      {
        face_values.reinit(cell, face);
        add_flux(end);
      }
  }
  return system;
}

void CellIntegrator::add_volume()
{
  domain.evaluate(coefficients.diffusivity, fe_values, diffusivity);
  for (const unsigned int i : fe_values.dof_indices())
  {
    for (const unsigned int q : fe_values.quadrature_point_indices())
      weighted_gradients[q] = diffusivity[q] * fe_values.JxW(q) * fe_values.shape_grad(i, q);
    for (const unsigned int j : fe_values.dof_indices_ending_at(i))
    {
      double entry = 0;
      for (const unsigned int q : fe_values.quadrature_point_indices())
        entry += weighted_gradients[q] * fe_values.shape_grad(j, q);
      system.conduction(i, j) = system.conduction(j, i) = entry;
    }
  }
  system.matrix.add(1.0, system.conduction);

  for (const double weight : fe_values.get_JxW_values())
    system.volume += weight;
  if (coefficients.source.is_zero())
    return;
  domain.evaluate(coefficients.source, fe_values, source);
  for (const unsigned int q : fe_values.quadrature_point_indices())
  {
    const double produced = source[q] * fe_values.JxW(q);
    for (const unsigned int i : fe_values.dof_indices())
      system.rhs[i] += produced * fe_values.shape_value(i, q);
    system.source += produced;
  }
}

void CellIntegrator::add_wall()
{
  domain.evaluate(coefficients.wall_transfer, face_values, transfer);
  domain.evaluate(coefficients.wall_ambient, face_values, ambient);
  for (const unsigned int q : face_values.quadrature_point_indices())
  {
    const double conductance = transfer[q] * face_values.JxW(q), drive = ambient[q] - baseline;
    for (const unsigned int i : face_values.dof_indices())
      if (const double share = conductance * face_values.shape_value(i, q); share != 0)
      {
        for (const unsigned int j : face_values.dof_indices())
          system.matrix(i, j) += share * face_values.shape_value(j, q);
        system.row_sums[i] += share;
        system.rhs[i] += share * drive;
      }
    system.wall_inflow += conductance * drive;
  }
}

void CellIntegrator::add_flux(EndIndex end)
{
  domain.evaluate(coefficients.ends[end].flux, face_values, flux);
  for (const unsigned int q : face_values.quadrature_point_indices())
  {
    const double inflow = coefficients.ends[end].inward * flux[q] * face_values.JxW(q);
    for (const unsigned int i : face_values.dof_indices())
      system.rhs[i] += inflow * face_values.shape_value(i, q);
    system.end_inflow[end] += inflow;
  }
}
} // namespace plant_diffusion::diffusion
