#include "diffusion/solving.h"

#include "diffusion/solution_files.h"
#include "triangulation/distributed_mesh.h"
#include <plant_diffusion/base/hexahedron.h>

namespace plant_diffusion
{
namespace
{
/// The root mean square of the difference between the solution and an expression.
double error_of(const DistributedMesh &mesh, int degree, const PhysicsOptions &options,
                const std::string &exact)
{
  const Space space = mesh.make_space(degree);
  const Physics physics(options);
  Field field = initial_field(space, physics);
  SolverOptions solver;
  solver.tolerance = 1e-11;
  EXPECT_TRUE(solve_field(space, assemble(space, physics, 10), solver, field).converged);

  const Expression expected("", exact);
  const std::vector<Sample> samples = lattice_samples(degree, 3);
  std::array<double, 2> sums = {0, 0};
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for (const Sample &sample : samples)
    {
      const Element element(space, cell);
      const double value = field.level + element.value(field.deviations, sample);
      sums[0] += std::pow(value - expected.at(element, sample), 2);
      ++sums[1];
    }
  reduce_each(sums, MPI_COMM_WORLD);
  return std::sqrt(sums[0] / sums[1]);
}

/// Prescribes an expression all around a solid stem; a huge transfer coefficient holds the wall.
PhysicsOptions held_at(const std::string &exact)
{
  PhysicsOptions physics;
  physics.leaf_condition = EndCondition::value;
  physics.root_value = physics.leaf_value = physics.wall_ambient = exact;
  physics.wall_transfer = "1e9";
  return physics;
}

/// Refines every third unrefined cell, and then a corner of some of them.
DistributedMesh unevenly_refined(const PlantMesh &mesh)
{
  DistributedMesh result = DistributedMesh::forest(mesh, 0, MPI_COMM_WORLD);
  for (const unsigned int stride : {3, 15})
  {
    std::vector<bool> flags;
    for (const SubCell &cell : result.make_space(1).cells)
      flags.push_back(cell.ancestor % stride == 0 && cell.origin.isZero());
    result.refine(flags);
  }
  return result;
}

TEST(Accuracy, ThePapersProblemIsExactInATube)
{
  const PlantMesh mesh = tube(30, grid(28, 0.5));
  const DiffusionResult result = solve(mesh);
  const MeshPiece own = mesh.evaluate(mesh.share(rank_in(MPI_COMM_WORLD), size_of(MPI_COMM_WORLD)));
  ASSERT_EQ(result.vertex_values.size(), own.vertices.size());
  for (std::size_t v = 0; v < own.vertices.size(); ++v)
    ASSERT_NEAR(result.vertex_values[v], 1 - 100 * own.vertices[v].position.z(), 1e-4);
  // A polygon of 28 sides has 0.8% less area than its circle.
  EXPECT_NEAR(result.flux.root / (100 * pi * 0.75), 0.992, 0.002);
}

TEST(Accuracy, AManufacturedSolutionConvergesAtTheRateOfItsDegree)
{
  const std::string exact = "sin(x + 0.5) * cos(y) * exp(z / 2)";
  PhysicsOptions physics = held_at(exact);
  physics.diffusivity = "2 + z";
  physics.source = "((2 + z) * 1.75 - 0.5) * " + exact;
  const PlantMesh mesh = tube(2, grid(8, 0, 0.5));
  for (const int degree : {1, 2})
  {
    const auto error = [&](int n_refinements)
    {
      return error_of(DistributedMesh::forest(mesh, n_refinements, MPI_COMM_WORLD), degree, physics,
                      exact);
    };
    EXPECT_NEAR(std::log2(error(1) / error(2)), degree + 1, 0.25) << degree;
  }
}

TEST(Accuracy, LinearFieldsAreExactAcrossJunctionsAndHangingNodes)
{
  const std::string exact = "x - 2 * y + 0.5 * z";
  const DistributedMesh mesh = unevenly_refined(PlantMesh(branched(), grid(8, 0)));
  for (const int degree : {1, 2})
    EXPECT_LT(error_of(mesh, degree, held_at(exact), exact), 1e-6) << degree;
}

TEST(Accuracy, RefinedCellsAreValidAndMeetOnAllRanks)
{
  // With eight vertices around a hollow stem, the splines bulge enough to spoil some cells.
  const Space space = unevenly_refined(PlantMesh(branched(), grid(8, 0.5))).make_space(1);
  const Halo halo(space.numbering);
  std::array<Values, 3> owners;
  for (int d = 0; d < 3; ++d)
  {
    for (const Vector3 &position : space.positions)
      owners[d].push_back(position[d]);
    owners[d].resize(space.numbering.n_local());
    halo.update(owners[d]);
  }
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    std::array<Vector3, 8> corners;
    for (int corner = 0; corner < 8; ++corner)
    {
      const int node = space.nodes(cell)[vtk_corner[corner]];
      corners[corner] = space.positions[node];
      ASSERT_EQ(corners[corner], Vector3(owners[0][node], owners[1][node], owners[2][node]));
    }
    ASSERT_TRUE(is_valid(corners));
  }
}

TEST(Accuracy, RefinementRoundsTheSection)
{
  DiffusionOptions options;
  options.refinement.n_uniform = 2;
  // A polygon of 16 sides has 2.6% less area than its circle, and one of 64 sides 0.2%.
  EXPECT_NEAR(solve(tube(3), options).flux.leaves / (100 * pi * 0.75), 1, 0.005);
}

TEST(Accuracy, ALeakyTubeFollowsTheCableEquation)
{
  DiffusionOptions options;
  options.physics.root_condition = EndCondition::flux;
  options.physics.root_flux = "2";
  options.physics.leaf_flux = "0";
  options.physics.diffusivity = "50 / radius^2";
  options.physics.wall_transfer = "0.25";
  options.physics.wall_ambient = "3";
  const DiffusionResult result = solve(tube(20, grid(32, 0)), options);
  // The decay length is sqrt(D r / 2 h) = 10; the value varies by h r / 2 D across a section.
  EXPECT_NEAR((result.max_concentration - 3) / (2.0 * 10 / 50 / std::tanh(2)), 1, 0.01);
  EXPECT_LT(imbalance(result.flux), 1e-7);
}

TEST(Accuracy, AdaptiveRefinementBeatsUniformAtALayer)
{
  // With a decay length of 1/4, nearly all happens in the first of 12 slices.
  DiffusionOptions options;
  options.physics.leaf_flux = "0";
  options.physics.wall_transfer = "6";
  const PlantMesh mesh = tube(12, grid(8, 0.5, 1));
  const auto refined = [&](int n_uniform, int n_adaptive)
  {
    options.refinement.n_uniform = n_uniform;
    options.refinement.n_adaptive = n_adaptive;
    return solve(mesh, options);
  };
  const DiffusionResult reference = refined(3, 0), uniform = refined(2, 0),
                        adaptive = refined(0, 4);
  EXPECT_LT(adaptive.n_unknowns, uniform.n_unknowns);
  EXPECT_LT(std::abs(adaptive.flux.root - reference.flux.root),
            std::abs(uniform.flux.root - reference.flux.root));
  EXPECT_LT(imbalance(adaptive.flux), 1e-7);
}

TEST(Accuracy, TheFluxVectorPointsAlongATube)
{
  PhysicsOptions options;
  options.diffusivity = "4";
  const Physics physics(options);
  const Space space = DistributedMesh::fully_distributed(tube(5), MPI_COMM_WORLD).make_space(2);
  Field field = initial_field(space, physics);
  ASSERT_TRUE(solve_field(space, assemble(space, physics, 1), {}, field).converged);
  const VtuGrid grid = solution_grid(space, physics, field);
  const auto &flux = std::get<std::vector<double>>(grid.cell_data[0].values);
  ASSERT_EQ(flux.size(), space.cells.size() * 8 * 3);
  for (std::size_t k = 0; k < flux.size(); ++k)
    ASSERT_NEAR(flux[k], k % 3 == 2 ? 100 : 0, 1e-3);
}
} // namespace
} // namespace plant_diffusion
