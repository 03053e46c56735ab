#include "diffusion/assembly.h"

#include "diffusion/cell_integrator.h"
#include "diffusion/collective.h"

#include <cmath>
#include <numeric>

namespace plant_diffusion
{
namespace
{
/// Calls `visit(k, node, weight)` for each node that the cell's k-th node depends on.
template <typename Visit>
void for_each_master(const Space &space, std::size_t cell, const Visit &visit)
{
  const int *nodes = space.nodes(cell);
  for (int k = 0, n = space.n_cell_nodes(); k < n; ++k)
    if (!space.hangs(nodes[k]))
      visit(k, nodes[k], 1.0);
    else
      for (const auto &[master, weight] : space.masters[nodes[k]])
        visit(k, master, weight);
}

/// Zeros for every two local nodes that share a cell.
Rows make_pattern(const Space &space)
{
  const int n = space.numbering.n_local();
  std::vector<std::size_t> starts(n + 1, 0);
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
    for_each_master(space, cell, [&](int, int node, double) { ++starts[node]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> cells_at(starts.back());
  for (std::size_t cell = space.cells.size(); cell-- > 0;)
    for_each_master(space, cell, [&](int, int node, double) { cells_at[--starts[node]] = cell; });

  // Memory that is reserved and not used costs nothing. It holds other ranks' entries later.
  Rows rows;
  rows.columns.reserve(cells_at.size() * space.n_cell_nodes());
  std::vector<int> last_row(n, -1);
  for (int row = 0; row < n; ++row)
  {
    last_row[row] = row;
    for (std::size_t k = starts[row]; k < starts[row + 1]; ++k)
      for_each_master(space, cells_at[k],
                      [&](int, int node, double)
                      {
                        if (last_row[node] != row)
                          rows.columns.push_back(node);
                        last_row[node] = row;
                      });
    rows.starts.push_back(rows.columns.size());
  }
  rows.entries.reserve(rows.columns.size() + rows.columns.size() / 8);
  rows.entries.resize(rows.columns.size(), 0.0);
  rows.sums.resize(n, 0.0);
  return rows;
}

/// Shares a cell's conductances out over the edges between its neighbouring nodes.
class CellEdges
{
public:
  explicit CellEdges(const Space &space)
      : matrix(Eigen::MatrixXd::Zero(space.n_cell_nodes(), space.n_cell_nodes()))
  {
    const int degree = space.degree;
    for (int k = 0; k < space.n_cell_nodes(); ++k)
      for (int d = 0, stride = 1; d < 3; ++d, stride *= degree + 1)
        if (const Vector3 point = lattice_point(k, degree); point[d] < 1)
        {
          // The trapezoidal rule, or Simpson's, across the edge.
          const auto width = [&](double t) {
            return degree == 1 ? 0.5 : t == 0.5 ? 4 / 6. : 1 / 6.;
          };
          edges.push_back(
              {k, k + stride, d, degree * width(point[(d + 1) % 3]) * width(point[(d + 2) % 3])});
        }
  }

  /// The Laplacian of the graph of edges.
  const Eigen::MatrixXd &laplacian(const Vector3 &conductance)
  {
    matrix.diagonal().setZero();
    for (const auto &[a, b, direction, share] : edges)
    {
      matrix(a, b) = matrix(b, a) = -share * conductance[direction];
      matrix(a, a) -= matrix(a, b);
      matrix(b, b) -= matrix(a, b);
    }
    return matrix;
  }

private:
  struct Edge
  {
    int a, b, direction;
    double share;
  };
  std::vector<Edge> edges;
  Eigen::MatrixXd matrix;
};

/// Sums the cells' systems into rows for all local nodes.
class Accumulator
{
public:
  explicit Accumulator(const Space &space)
      : rows(make_pattern(space)), load(rows.size(), 0.0), space(space), cell_edges(space),
        edge_entries(rows.entries.size(), 0.0), slots(rows.size())
  {
  }

  void add(std::size_t cell, const CellSystem &system)
  {
    const Eigen::MatrixXd &laplacian = cell_edges.laplacian(system.conductance);
    terms.clear();
    for_each_master(space, cell,
                    [this](int k, int node, double weight) {
                      terms.push_back({k, node, weight});
                    });
    for (const Term &row : terms)
    {
      for (std::size_t k = rows.starts[row.node], end = rows.starts[row.node + 1]; k < end; ++k)
        slots[rows.columns[k]] = k;
      for (const Term &column : terms)
        if (column.node != row.node)
        {
          const double weight = row.weight * column.weight;
          rows.entries[slots[column.node]] += weight * system.matrix(column.k, row.k);
          edge_entries[slots[column.node]] += weight * laplacian(column.k, row.k);
        }
      rows.sums[row.node] += row.weight * system.sums[row.k];
      load[row.node] += row.weight * system.load[row.k];
    }
  }

  Rows edges() const
  {
    Rows result;
    result.sums.resize(rows.size(), 0.0);
    result.columns.reserve(7 * result.sums.size());
    result.entries.reserve(7 * result.sums.size());
    for (int i = 0; i < rows.size(); ++i)
    {
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k)
        if (edge_entries[k] < 0)
        {
          result.columns.push_back(rows.columns[k]);
          result.entries.push_back(edge_entries[k]);
        }
      result.starts.push_back(result.columns.size());
    }
    return result;
  }

  Rows rows;
  Values load;

private:
  struct Term
  {
    int k, node;
    double weight;
  };

  const Space &space;
  CellEdges cell_edges;
  std::vector<double> edge_entries;
  /// Where each column stands in the row at hand.
  std::vector<std::size_t> slots;
  std::vector<Term> terms;
};
} // namespace

LinearSystem assemble(const Space &space, const Physics &physics, std::size_t n_branches)
{
  const Values zeros(n_branches, 0.0);
  BranchIntegrals branches{zeros, zeros, zeros};
  Accumulator sum(space);
  CellIntegrator integrator(space.degree, physics);
  for (std::size_t cell = 0; cell < space.cells.size(); ++cell)
  {
    const Element element(space, cell);
    const CellSystem &system = integrator.integrate(element);
    sum.add(cell, system);
    branches.volume[element.ancestor.branch] += system.volume;
    branches.source[element.ancestor.branch] += system.source;
    branches.transfer[element.ancestor.branch] += system.sums.sum();
  }

  Numbering numbering = space.numbering;
  for (Values *integrals : {&branches.volume, &branches.source, &branches.transfer})
    reduce_each(*integrals, numbering.communicator);
  Rows edges = sum.edges();
  send_ghost_rows(edges, numbering);
  send_ghost_rows(sum.rows, numbering);
  LinearSystem result{
      {std::move(numbering), std::move(sum.rows)}, std::move(sum.load), std::move(edges), branches};
  result.load.resize(result.matrix.numbering.n_local(), 0.0);
  result.matrix.halo.accumulate(result.load);
  return result;
}
} // namespace plant_diffusion
