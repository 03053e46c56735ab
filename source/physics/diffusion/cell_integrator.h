#pragma once

#include "fem/domain/domain.h"
#include "physics/diffusion/coefficients.h"

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

#include <array>
#include <vector>

namespace plant_diffusion::diffusion
{
/// A cell's part of the discrete problem for the deviation from a baseline.
struct CellSystem
{
  /// `conduction` is what `matrix` has without the wall.
  dealii::FullMatrix<double> matrix, conduction;
  /// The sums of the rows of `matrix`, free of its rounding. Only the wall makes them differ from
  /// 0.
  dealii::Vector<double> row_sums;
  dealii::Vector<double> rhs;
  std::vector<dealii::types::global_dof_index> indices;

  double volume = 0, source = 0;
  /// What the wall would let in if the concentration were the baseline.
  double wall_inflow = 0;
  /// What prescribed fluxes bring in at the root and at the leaves.
  std::array<double, 2> end_inflow = {0, 0};
};

/// The weak form. A result lasts until the next call. An expression that leaves its range throws
/// `InputError`, on this rank alone.
class CellIntegrator
{
public:
  using Cell = dealii::DoFHandler<3>::active_cell_iterator;

  CellIntegrator(const fem::Domain &domain, const dealii::FiniteElement<3> &fe,
                 const Coefficients &coefficients, double baseline);

  const CellSystem &integrate(const Cell &cell);
  /// Leaves out the integrals over the volume.
  const CellSystem &integrate_faces(const Cell &cell);

private:
  void add_volume();
  void add_wall();
  void add_flux(EndIndex end);

  const fem::Domain &domain;
  const Coefficients &coefficients;
  const double baseline;
  dealii::FEValues<3> fe_values;
  dealii::FEFaceValues<3> face_values;
  /// At the quadrature points.
  std::vector<double> diffusivity, source, transfer, ambient, flux;
  std::vector<dealii::Tensor<1, 3>> weighted_gradients;
  CellSystem system;
};
} // namespace plant_diffusion::diffusion
