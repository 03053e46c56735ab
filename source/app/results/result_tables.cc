#include "app/results/result_tables.h"

#include "base/atomic_file.h"
#include "base/escape.h"
#include "mesh/branches.h"
#include "parameters/value_rule.h"

#include <cmath>
#include <stdexcept>

namespace plant_diffusion::app
{
namespace
{
using Row = std::vector<std::string>;

std::string field_of(double number)
{
  return std::isnan(number) ? "" : exact_number(number);
}

Row node_row(const Skeleton &skeleton, const BranchGraph &graph, std::size_t i)
{
  const SkeletonNode &node = skeleton.nodes[i];
  return {std::to_string(node.id),     std::to_string(graph.branch_of_node[i]),
          field_of(node.position.x()), field_of(node.position.y()),
          field_of(node.position.z()), field_of(node.radius)};
}

/// Of each branch, along its length.
std::vector<double> mean_radii(const Skeleton &skeleton, const BranchGraph &graph)
{
  const std::vector<SkeletonNode> &nodes = skeleton.nodes;
  const std::vector<double> start_radius = start_radii(skeleton);
  std::vector<double> radii(graph.branches.size(), 0.0);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (nodes[i].parent >= 0)
      radii[graph.branch_of_node[i]] +=
          (start_radius[i] + nodes[i].radius) / 2 *
          (nodes[i].position - nodes[nodes[i].parent].position).norm();
  for (std::size_t b = 0; b < radii.size(); ++b)
  {
    const Branch &branch = graph.branches[b];
    radii[b] = branch.length > 0 ? radii[b] / branch.length : nodes[branch.last_node].radius;
  }
  return radii;
}

Row branch_row(const Skeleton &skeleton, const BranchGraph &graph, std::size_t b, double radius)
{
  const Branch &branch = graph.branches[b];
  return {std::to_string(b),
          std::to_string(branch.parent),
          std::to_string(branch.order),
          std::to_string(skeleton.nodes[branch.first_node].id),
          std::to_string(skeleton.nodes[branch.last_node].id),
          field_of(branch.length),
          field_of(radius)};
}

/// `start_of_row(k)` gives the plant's own fields.
template <typename StartOfRow>
void write_rows(const std::filesystem::path &folder, const ResultTable &table, std::size_t n_rows,
                const StartOfRow &start_of_row)
{
  Row headings = plant_headings(table.name);
  for (const ResultTable::Column &column : table.columns)
  {
    if (column.values.size() != n_rows)
      throw std::logic_error("The column " + column.heading + " of the table " + table.name +
                             " has the wrong number of rows.");
    headings.push_back(csv_field(column.heading));
  }

  AtomicFile file(folder / (table.name + ".csv"));
  file.write(joined(headings, ",") + '\n');
  for (std::size_t k = 0; k < n_rows; ++k)
  {
    Row row = start_of_row(k);
    for (const ResultTable::Column &column : table.columns)
      row.push_back(field_of(column.values[k]));
    file.write(joined(row, ",") + '\n');
  }
  file.commit();
}
} // namespace

std::vector<std::string> plant_headings(const std::string &table)
{
  if (table == "nodes")
    return {"node", "branch", "x", "y", "z", "radius"};
  if (table == "branches")
    return {"branch", "parent", "order", "first_node", "last_node", "length", "radius"};
  return {};
}

void write_table(const std::filesystem::path &folder, const ResultTable &table,
                 const Skeleton &skeleton, const MeshOptions &options)
{
  if (table.name == "nodes")
  {
    const MeshBranches graph = branches_of_mesh(skeleton, options);
    write_rows(folder, table, skeleton.nodes.size(),
               [&](std::size_t i) { return node_row(skeleton, graph, i); });
  }
  else if (table.name == "branches")
  {
    const MeshBranches graph = branches_of_mesh(skeleton, options);
    const std::vector<double> radii = mean_radii(skeleton, graph);
    write_rows(folder, table, radii.size(),
               [&](std::size_t b) { return branch_row(skeleton, graph, b, radii[b]); });
  }
  else
    write_rows(folder, table, table.columns.empty() ? 0 : table.columns.front().values.size(),
               [](std::size_t) { return Row(); });
}
} // namespace plant_diffusion::app
