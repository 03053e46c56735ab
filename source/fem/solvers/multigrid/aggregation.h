#pragma once

#include "fem/solvers/rows.h"

#include <vector>

namespace plant_diffusion::fem
{
inline constexpr int max_aggregate_size = 8;

/// Disjoint sets of a rank's own nodes, each of which becomes one node of a coarser level.
struct Aggregates
{
  /// The aggregate of each node, or -1 for a node that is left out.
  std::vector<int> of_node;
  /// The nodes of each aggregate in turn.
  std::vector<int> starts = {0}, members;

  int size() const { return static_cast<int>(starts.size()) - 1; }
};

/// Joins nodes in pairs, and pairs of pairs, along the edges that conduct best: through the thin
/// wall first, then around the section, and last along the branch. Where cells are short, as at
/// junctions, the order follows suit.
///
/// The entries of `edges` are minus the conductances. Two sets are joined only if the nodes' total
/// conductance is at most `weakest` times that between the sets. Nodes that `matrix` all but fixes
/// are left out.
Aggregates aggregate(const Rows &matrix, const Rows &edges, double weakest);

/// The Galerkin product for functions that are constant on aggregates. `coarse_column` gives the
/// coarse number of every local node, or -1 where such functions vanish.
Rows contract(const Rows &rows, const Aggregates &aggregates,
              const std::vector<int> &coarse_column);
} // namespace plant_diffusion::fem
