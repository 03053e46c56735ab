#include "benchmark/textbook.h"

#include "fem/domain/coarse_cells.h"
#include "fem/versions.h"

#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_boundary.h>

namespace plant_diffusion
{
namespace
{
using namespace dealii;

/// The program's defaults, so that both solve one problem equally well.
constexpr double root_value = 1, leaf_flux = 100, tolerance = 1e-8;
/// Far more than ML needs.
constexpr unsigned int max_iterations = 5000;

void assemble(const DoFHandler<3> &dofs, const AffineConstraints<double> &constraints,
              TrilinosWrappers::SparseMatrix &matrix, TrilinosWrappers::MPI::Vector &rhs)
{
  FEValues<3> values(dofs.get_fe(), QGauss<3>(2), update_gradients | update_JxW_values);
  FEFaceValues<3> face_values(dofs.get_fe(), QGauss<2>(2), update_values | update_JxW_values);
  FullMatrix<double> cell_matrix(8, 8);
  Vector<double> cell_rhs(8);
  std::vector<types::global_dof_index> indices(8);
  for (const auto &cell : dofs.active_cell_iterators())
  {
    if (!cell->is_locally_owned())
      continue;
    cell_matrix = 0;
    cell_rhs = 0;
    values.reinit(cell);
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          cell_matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
    for (const unsigned int face : cell->face_indices())
      if (cell->face(face)->boundary_id() == static_cast<types::boundary_id>(Boundary::leaves))
      {
        face_values.reinit(cell, face);
        for (const unsigned int q : face_values.quadrature_point_indices())
          for (const unsigned int i : face_values.dof_indices())
            cell_rhs(i) -= leaf_flux * face_values.shape_value(i, q) * face_values.JxW(q);
      }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, matrix, rhs);
  }
  matrix.compress(VectorOperation::add);
  rhs.compress(VectorOperation::add);
}

void write(const DoFHandler<3> &dofs, const TrilinosWrappers::MPI::Vector &solution,
           const std::string &folder)
{
  DataOut<3> output;
  // The default, the best compression, would flatter the comparison.
  DataOutBase::VtkFlags flags;
  flags.compression_level = decltype(flags.compression_level)::best_speed;
  output.set_flags(flags);
  output.add_data_vector(dofs, solution, "concentration");
  output.build_patches();
  output.write_vtu_with_pvtu_record(folder + "/", "solution", 0, MPI_COMM_WORLD);
}
} // namespace

Figures solve_by_the_textbook(const PlantMesh &mesh, const std::string &folder)
{
  const MPI_Comm world = MPI_COMM_WORLD;
  Figures figures;
  Stopwatch watch;
  parallel::distributed::Triangulation<3> triangulation(world);
  {
    // Without the turning of `make_triangulation`, which only refinement needs.
    const MeshPiece whole = mesh.evaluate();
    triangulation.create_triangulation(fem::points_of(whole, Vector3::Zero()), fem::cells_of(whole),
                                       SubCellData());
    fem::set_labels(whole, triangulation);
  }
  DoFHandler<3> dofs(triangulation);
  dofs.distribute_dofs(FE_Q<3>(1));
  figures["triangulation"] = Utilities::MPI::max(watch.lap(), world);

  const IndexSet &owned = dofs.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dofs);
  AffineConstraints<double> constraints;
  fem::reinit(constraints, owned, relevant);
  VectorTools::interpolate_boundary_values(dofs, static_cast<types::boundary_id>(Boundary::root),
                                           Functions::ConstantFunction<3>(root_value), constraints);
  constraints.close();
  TrilinosWrappers::SparseMatrix matrix;
  {
    DynamicSparsityPattern pattern(relevant);
    DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    SparsityTools::distribute_sparsity_pattern(pattern, owned, world, relevant);
    matrix.reinit(owned, owned, pattern, world);
  }
  TrilinosWrappers::MPI::Vector rhs(owned, world), solution(owned, world);
  assemble(dofs, constraints, matrix, rhs);
  figures["assembly"] = Utilities::MPI::max(watch.lap(), world);

  TrilinosWrappers::PreconditionAMG multigrid;
  multigrid.initialize(matrix);
  SolverControl control(max_iterations, tolerance * rhs.l2_norm());
  TrilinosWrappers::SolverCG(control).solve(matrix, solution, rhs, multigrid);
  constraints.distribute(solution);
  figures["solve"] = Utilities::MPI::max(watch.lap(), world);
  figures["iterations"] = control.last_step();

  TrilinosWrappers::MPI::Vector ghosted(owned, relevant, world);
  ghosted = solution;
  write(dofs, ghosted, folder);
  figures["output"] = Utilities::MPI::max(watch.lap(), world);
  return figures;
}

double time_create_triangulation(const MeshPiece &whole)
{
  const std::vector<Point<3>> points = fem::points_of(whole, Vector3::Zero());
  const std::vector<CellData<3>> cells = fem::cells_of(whole);
  Triangulation<3> triangulation;
  Stopwatch watch;
  triangulation.create_triangulation(points, cells, SubCellData());
  return watch.lap();
}
} // namespace plant_diffusion
