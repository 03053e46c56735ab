#pragma once

#include "diffusion/physics.h"

namespace plant_diffusion
{
/// A cell's part of the discrete problem.
struct CellSystem
{
  Eigen::MatrixXd matrix;
  /// The sums of the rows of `matrix`, free of its rounding; only the wall makes them differ from
  /// 0.
  Eigen::VectorXd sums;
  Eigen::VectorXd load;
  /// Between opposite faces, in each reference direction.
  Vector3 conductance;

  double volume = 0, source = 0;
  /// The integral of the transfer coefficient times the ambient value.
  double ambient_inflow = 0;
  /// What prescribed fluxes bring in at the root and at the leaves.
  std::array<double, 2> end_inflow = {0, 0};
};

/// A result lasts until the next call.
class CellIntegrator
{
public:
  CellIntegrator(int degree, const Physics &physics);

  const CellSystem &integrate(const Element &element);
  /// Leaves out the integrals over the volume.
  const CellSystem &integrate_faces(const Element &element);

private:
  template <int n_nodes>
  void add_volume(const Element &element);
  void add_wall(const Element &element, int face);
  void add_end(const Element &element, int face, int end);

  const Physics &physics;
  std::vector<Sample> volume_rule;
  std::array<std::vector<Sample>, 6> face_rules;
  CellSystem system;
};
} // namespace plant_diffusion
