#include "diffusion/solving.h"

#include <unistd.h>

#include <fstream>
#include <map>
#include <sstream>

namespace plant_diffusion
{
namespace
{
namespace fs = std::filesystem;

DiffusionOptions with_every_term()
{
  DiffusionOptions options;
  options.physics.diffusivity = "if(material == pith, 10, 1) / (1 + order)";
  options.physics.source = "0.01 * z";
  options.physics.leaf_condition = EndCondition::value;
  options.physics.leaf_value = "-2";
  options.physics.wall_transfer = "0.01 * radius";
  options.physics.wall_ambient = "x";
  return options;
}

Skeleton two_pieces()
{
  Skeleton skeleton = synthetic::polyline({{0, 0, 0}, {0, 0, 5}});
  synthetic::add_node(skeleton, synthetic::add_node(skeleton, -1, {9, 0, 0}, 1), {9, 0, 5}, 1);
  return skeleton;
}

OptionFault fault_on(const PlantMesh &mesh, const DiffusionOptions &options,
                     const fs::path &folder = {})
{
  try
  {
    solve_diffusion(mesh, options, MPI_COMM_WORLD, folder);
  }
  catch (const DiffusionError &error)
  {
    return error.fault;
  }
  return {};
}

/// The columns of a CSV file of numbers, by name.
std::map<std::string, std::vector<double>> read_table(const fs::path &path)
{
  std::ifstream file(path);
  std::string header, line, name, field;
  std::getline(file, header);
  std::map<std::string, std::vector<double>> columns;
  while (std::getline(file, line))
    for (std::istringstream names(header), fields(line);
         std::getline(names, name, ',') && std::getline(fields, field, ',');)
      columns[name].push_back(std::stod(field));
  return columns;
}

/// Gives all ranks one empty folder.
class Files : public testing::Test
{
protected:
  Files()
  {
    const int id = static_cast<int>(reduced(getpid(), MPI_COMM_WORLD, MPI_MAX));
    folder = fs::path(testing::TempDir()) / ("test_diffusion-" + std::to_string(id));
    if (rank_in(MPI_COMM_WORLD) == 0)
      fs::create_directories(folder);
    MPI_Barrier(MPI_COMM_WORLD);
  }

  ~Files() override
  {
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank_in(MPI_COMM_WORLD) == 0)
      fs::remove_all(folder);
  }

  fs::path folder;
};

TEST(Runs, TheAnswerDependsOnNeitherRanksNorTriangulationNorPreconditioner)
{
  const PlantMesh mesh(branched(), grid(16, 0));
  DiffusionOptions options = with_every_term();
  const DiffusionResult alone = solve(mesh, options, MPI_COMM_SELF), shared = solve(mesh, options);
  options.refinement.triangulation = TriangulationKind::p4est;
  options.solver.preconditioner = PreconditionerKind::amg;
  const DiffusionResult forest = solve(mesh, options);
  EXPECT_EQ(forest.triangulation, TriangulationKind::p4est);
  for (const DiffusionResult *result : {&shared, &forest})
  {
    EXPECT_LT(imbalance(result->flux), 1e-6);
    EXPECT_NEAR(result->flux.root / alone.flux.root, 1, 1e-6);
    EXPECT_NEAR(result->flux.wall / alone.flux.wall, 1, 1e-6);
  }
  ASSERT_EQ(forest.vertex_values.size(), shared.vertex_values.size());
  for (std::size_t v = 0; v < forest.vertex_values.size(); ++v)
    ASSERT_NEAR(forest.vertex_values[v], shared.vertex_values[v], 1e-5);
}

TEST(Runs, AdaptiveRefinementDoesNotDependOnTheRanks)
{
  const PlantMesh mesh(branched(), grid(8, 0.5));
  DiffusionOptions options;
  options.refinement.n_adaptive = 2;
  const DiffusionResult alone = solve(mesh, options, MPI_COMM_SELF), shared = solve(mesh, options);
  EXPECT_EQ(shared.n_unknowns, alone.n_unknowns);
  EXPECT_NEAR(shared.min_concentration / alone.min_concentration, 1, 1e-6);
}

TEST(Runs, FluxIsConservedAtAnyScaleAndPlace)
{
  for (const auto &[scale, offset] : {std::pair(1e-9, 0.0), {1e-3, 5e5}, {1e6, 0.0}})
  {
    const PlantMesh mesh(synthetic::placed(branched(), scale, Vector3::Constant(offset)));
    EXPECT_LT(imbalance(solve(mesh).flux), 1e-7) << scale;
  }
  EXPECT_LT(imbalance(solve(tube(1e5, grid(8, 0.5, 100))).flux), 1e-7);
}

TEST(Runs, IterationsStayFew)
{
  const Skeleton tree = synthetic::forked_tree(1);
  EXPECT_LE(solve(PlantMesh(tree, grid(16, 0.5, 3))).n_iterations, 30);
  EXPECT_LE(solve(PlantMesh(tree, grid(32, 0.5, 60))).n_iterations, 30);
  EXPECT_LE(solve(PlantMesh(tree, grid(16, 0))).n_iterations, 30);
  DiffusionOptions options;
  options.degree = 2;
  EXPECT_LE(solve(PlantMesh(tree), options).n_iterations, 60);
}

TEST(Runs, AFieldWithoutADriveIsItsRootValue)
{
  DiffusionOptions options;
  options.physics.leaf_flux = "0";
  const DiffusionResult result = solve(PlantMesh(two_pieces()), options);
  EXPECT_EQ(result.min_concentration, 1);
  EXPECT_EQ(result.max_concentration, 1);
}

TEST(Faults, BadExpressionsAreNamedWithoutAMesh)
{
  for (const char *text :
       {"", "1 +", "(1", "radios", "1,5", "1;2", "x = 1", "rand()", "0", "-1", "1 / 0", "sqrt(-1)"})
  {
    DiffusionOptions options;
    options.physics.diffusivity = text;
    testing::internal::CaptureStderr();
    EXPECT_EQ(find_fault(options).value_or(OptionFault()).key, "Diffusion/Diffusivity") << text;
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  }
  DiffusionOptions options = with_every_term();
  options.physics.diffusivity = "max(1e-3, z) + (x >= 1) + (order != 2)";
  EXPECT_FALSE(find_fault(options));
}

TEST(Faults, ADiffusivityThatFailsOnOneRankIsRaisedOnAll)
{
  DiffusionOptions options;
  options.physics.diffusivity = "29 - z";
  EXPECT_EQ(fault_on(tube(30), options).key, "Diffusion/Diffusivity");
}

TEST(Faults, EachPieceNeedsSomethingThatFixesItsLevel)
{
  DiffusionOptions options;
  options.physics.root_condition = EndCondition::flux;
  EXPECT_TRUE(find_fault(options));
  options.physics.wall_transfer = "x < 5";
  EXPECT_NE(fault_on(PlantMesh(two_pieces()), options).cause.find("root is node 3"),
            std::string::npos);
}

TEST(Faults, TooManyRefinementsAreRefusedAtOnce)
{
  DiffusionOptions options;
  options.refinement.n_uniform = 8;
  EXPECT_EQ(fault_on(tube(30), options).key, "Mesh/Refinements");
}

TEST_F(Files, TablesFollowTheSkeleton)
{
  const PlantMesh straight(synthetic::polyline({{0, 0, 0}, {0, 0, 3.3}, {0, 0, 10}}));
  solve_diffusion(straight, {}, MPI_COMM_WORLD, folder);
  auto nodes = read_table(folder / "nodes.csv");
  ASSERT_EQ(nodes["z"].size(), 3U);
  for (int i = 0; i < 3; ++i)
    EXPECT_NEAR(nodes["concentration"][i], 1 - 100 * nodes["z"][i], 1);
  EXPECT_NEAR(read_table(folder / "branches.csv")["volume"].at(0) / (7.5 * pi), 0.974, 0.005);

  const Fluxes flux =
      solve_diffusion(PlantMesh(branched()), with_every_term(), MPI_COMM_WORLD, folder).flux;
  auto branches = read_table(folder / "branches.csv");
  ASSERT_EQ(branches["flow"].size(), 5U);
  EXPECT_NEAR(branches["flow"][0] / flux.root, 1, 1e-6);
  EXPECT_NEAR(branches["first_value"][0], 1, 1e-12);
  EXPECT_NEAR(branches["last_value"][4], -2, 1e-12);
}

TEST_F(Files, RanksWithoutCellsTakePart)
{
  const PlantMesh mesh = tube(1, grid(8, 0.5, 10));
  DiffusionOptions options;
  for (const auto kind : {TriangulationKind::fully_distributed, TriangulationKind::p4est})
    for (const auto preconditioner : {PreconditionerKind::plant, PreconditionerKind::amg})
    {
      options.refinement.triangulation = kind;
      options.solver.preconditioner = preconditioner;
      EXPECT_NEAR(solve_diffusion(mesh, options, MPI_COMM_WORLD, folder).min_concentration, -99,
                  1e-5);
    }
  EXPECT_TRUE(fs::exists(folder / "solution.pvtu"));
}

TEST_F(Files, AnUnconvergedFieldIsNotWritten)
{
  DiffusionOptions options;
  options.solver.max_iterations = 2;
  EXPECT_FALSE(solve_diffusion(PlantMesh(branched()), options, MPI_COMM_WORLD, folder).converged);
  EXPECT_TRUE(fs::is_empty(folder));
}

TEST_F(Files, AFailedWriteIsRaisedOnAllRanks)
{
  EXPECT_EQ(fault_on(tube(3), {}, folder / "missing").key, "Output/Directory");
}
} // namespace
} // namespace plant_diffusion
