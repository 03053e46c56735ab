#include "benchmark/textbook.h"
#include "support/plants.h"

#include <plant_diffusion/base/hexahedron.h>
#include <plant_diffusion/formats/read_skeleton.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace plant_diffusion
{
namespace
{
constexpr const char *usage = R"(Usage: solver_benchmark tree DEPTH
       solver_benchmark mesher SKELETON AROUND RADIAL SPACING
       solver_benchmark textbook SKELETON AROUND RADIAL SPACING FOLDER
The first prints a synthetic tree as SWC, and the others print seconds and counts as JSON.
)";

Figures time_mesher(const Skeleton &skeleton, const MeshOptions &options)
{
  Stopwatch watch;
  const MeshPiece whole = PlantMesh(skeleton, options).evaluate();
  const auto n_valid =
      std::count_if(whole.cells.begin(), whole.cells.end(),
                    [&whole](const MeshCell &cell) { return is_valid(whole.corners(cell)); });
  const double seconds = watch.lap();
  return {{"mesher", seconds},
          {"cells", whole.cells.size()},
          {"valid_cells", n_valid},
          {"create_triangulation", time_create_triangulation(whole)}};
}

int run(const std::vector<std::string> &words)
{
  if (words.size() == 2 && words[0] == "tree")
  {
    write_swc(std::cout, synthetic::forked_tree(std::stoi(words[1]), 5));
    return 0;
  }
  const bool is_mesher = words.size() == 5 && words[0] == "mesher";
  if (!is_mesher && !(words.size() == 6 && words[0] == "textbook"))
  {
    std::cerr << usage;
    return 2;
  }
  const Skeleton skeleton = read_skeleton(words[1]).skeleton;
  MeshOptions options;
  options.grid.n_circumferential_vertices = std::stoi(words[2]);
  options.grid.n_radial_vertices = std::stoi(words[3]);
  options.grid.axial_spacing = std::stod(words[4]);
  const Figures figures = is_mesher ? time_mesher(skeleton, options)
                                    : solve_by_the_textbook(PlantMesh(skeleton, options), words[5]);
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
  {
    char separator = '{';
    std::cout.precision(12);
    for (const auto &[name, value] : figures)
      std::cout << std::exchange(separator, ',') << '"' << name << "\": " << value;
    std::cout << "}\n";
  }
  return 0;
}
} // namespace
} // namespace plant_diffusion

int main(int argc, char **argv)
{
  try
  {
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    return plant_diffusion::run({argv + 1, argv + argc});
  }
  catch (const std::exception &error)
  {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
