#include "diffusion/solution_files.h"

#include "base/escape.h"
#include "diffusion/collective.h"
#include <plant_diffusion/base/error.h>

#include <cmath>
#include <optional>

namespace plant_diffusion
{
namespace
{
/// Ends a row; a number that is not known leaves its field empty.
void append_numbers(std::string &table, std::initializer_list<double> numbers)
{
  for (const double number : numbers)
    table += ',' + (std::isnan(number) ? std::string() : exact_number(number));
  table += '\n';
}

std::string piece_name(int rank)
{
  return "solution-" + std::to_string(rank) + ".vtu";
}

/// Runs a step that may fail to write on any rank.
void on_all_ranks(MPI_Comm communicator, const std::function<void()> &step)
{
  std::optional<OptionFault> fault;
  try
  {
    step();
  }
  catch (const InputError &error)
  {
    fault = {"Output/Directory", error.place.file + ": " + error.cause, error.remedy};
  }
  raise_everywhere(fault, communicator);
}
} // namespace

VtuGrid solution_grid(const Space &space, const Physics &physics, const Field &field)
{
  const int degree = space.degree, n_parts = degree * degree * degree;
  std::vector<Sample> centres;
  centres.reserve(n_parts);
  for (int part = 0; part < n_parts; ++part)
    centres.emplace_back(degree, (lattice_point(part, 1) + Vector3::Constant(0.5)) / degree);

  VtuGrid grid;
  std::vector<double> concentration, flux;
  std::vector<std::int32_t> branch;
  std::vector<std::uint8_t> material;
  std::vector<int> point_of_node(space.numbering.n_local(), -1);
  grid.points.reserve(point_of_node.size());
  grid.connectivity.reserve(8 * n_parts * space.cells.size());
  flux.reserve(3 * n_parts * space.cells.size());
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const Element element(space, cell);
    for (int part = 0; part < n_parts; ++part)
    {
      for (const int corner : vtk_corner)
      {
        const int node =
            element.nodes[(space.corner_node(part) + space.corner_node(corner)) / degree];
        if (point_of_node[node] < 0)
        {
          point_of_node[node] = static_cast<int>(grid.points.size());
          grid.points.push_back(space.positions[node]);
          concentration.push_back(field.level + field.deviations[node]);
        }
        grid.connectivity.push_back(point_of_node[node]);
      }
      const Vector3 vector = -physics.diffusivity.at(element, centres[part]) *
                             element.gradient(field.deviations, centres[part]);
      flux.insert(flux.end(), vector.data(), vector.data() + 3);
      branch.push_back(element.ancestor.branch);
      material.push_back(static_cast<std::uint8_t>(element.ancestor.material));
    }
  }
  grid.point_data.push_back({"concentration", std::move(concentration)});
  grid.cell_data.push_back({"flux", std::move(flux), 3});
  grid.cell_data.push_back({"branch", std::move(branch)});
  grid.cell_data.push_back({"material", std::move(material)});
  return grid;
}

std::string branch_table(const Skeleton &skeleton, const BranchGraph &graph,
                         const BranchIntegrals &integrals, const BranchFlows &flows,
                         const Values &at_nodes)
{
  const auto &nodes = skeleton.nodes;
  const std::vector<double> start_radius = start_radii(skeleton);
  Values radius_integral(graph.branches.size(), 0.0), flow = radius_integral;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (nodes[i].parent >= 0)
      radius_integral[graph.branch_of_node[i]] +=
          (start_radius[i] + nodes[i].radius) / 2 *
          (nodes[i].position - nodes[nodes[i].parent].position).norm();
  // What enters a branch is what it and all beyond it lose.
  for (std::size_t b = flow.size(); b-- > 0;)
  {
    flow[b] += flows.leaves[b] + flows.wall[b] - integrals.source[b];
    if (graph.branches[b].parent >= 0)
      flow[graph.branches[b].parent] += flow[b];
  }

  std::string table = "branch,parent,order,first_node,last_node,length,radius,volume,first_value,"
                      "last_value,flow,wall_uptake,leaf_flow,source\n";
  for (std::size_t b = 0; b < flow.size(); ++b)
  {
    const Branch &branch = graph.branches[b];
    const SkeletonNode &last = nodes[branch.last_node];
    table += std::to_string(b);
    for (const NodeId number :
         {NodeId{branch.parent}, NodeId{branch.order}, nodes[branch.first_node].id, last.id})
      table += ',' + std::to_string(number);
    append_numbers(
        table, {branch.length, branch.length > 0 ? radius_integral[b] / branch.length : last.radius,
                integrals.volume[b], at_nodes[branch.first_node], at_nodes[branch.last_node],
                flow[b], 0 - flows.wall[b], flows.leaves[b], integrals.source[b]});
  }
  return table;
}

std::string node_table(const Skeleton &skeleton, const BranchGraph &graph, const Values &at_nodes)
{
  std::string table = "node,branch,x,y,z,radius,concentration\n";
  for (std::size_t i = 0; i < skeleton.nodes.size(); ++i)
  {
    const SkeletonNode &node = skeleton.nodes[i];
    table += std::to_string(node.id) + ',' + std::to_string(graph.branch_of_node[i]);
    append_numbers(
        table, {node.position.x(), node.position.y(), node.position.z(), node.radius, at_nodes[i]});
  }
  return table;
}

void write_solution(const std::filesystem::path &folder, const VtuGrid &grid,
                    const std::string &branches, const std::string &nodes, MPI_Comm communicator)
{
  const int rank = rank_in(communicator), n_ranks = size_of(communicator);
  const std::filesystem::path index = folder / "solution.pvtu";
  std::optional<VtuWriter> piece;
  std::optional<AtomicFile> branch_file, node_file;
  const auto write_parts = [&]
  {
    piece.emplace(folder / piece_name(rank), grid);
    if (rank > 0)
      return;
    branch_file.emplace(folder / "branches.csv").write_at(0, branches);
    node_file.emplace(folder / "nodes.csv").write_at(0, nodes);
  };
  on_all_ranks(communicator, write_parts);

  // An old index must never point to a mixture of old and new pieces.
  std::error_code ignored;
  if (rank == 0)
    std::filesystem::remove(index, ignored);
  MPI_Barrier(communicator);
  on_all_ranks(communicator, [&] { piece->commit(); });

  const auto finish = [&]
  {
    if (rank > 0)
      return;
    branch_file->commit();
    node_file->commit();
    std::vector<std::string> names(n_ranks);
    for (int k = 0; k < n_ranks; ++k)
      names[k] = piece_name(k);
    write_pvtu(index, grid, names);
    for (int stale = n_ranks; std::filesystem::remove(folder / piece_name(stale), ignored);)
      ++stale;
  };
  on_all_ranks(communicator, finish);
}
} // namespace plant_diffusion
