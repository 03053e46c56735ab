#pragma once

#include "formats/draft.h"

namespace plant_diffusion
{
struct Edge
{
  /// Indices into the draft's nodes.
  long long from = 0, to = 0;
  std::size_t line = 1;
  /// Above 0 in formats that give radii to the edges.
  double radius = 0;
};

/// Fails if an edge names a node that is not there. `first_index` is the file's name for node 0.
void check_edges(const Draft &draft, const std::vector<Edge> &edges, int first_index = 0);

/// Connects lines that the file stores apart: merges nodes at the same place, and joins the ends
/// that lie on an edge of another piece. Changes the indices of the nodes.
void weld(Draft &draft, std::vector<Edge> &edges);

/// The nodes that all edges lead away from or, failing that, towards; none if they disagree.
std::vector<int> roots_by_direction(const Draft &draft, const std::vector<Edge> &edges);

/// Gives the nodes their parents. A piece without one of `roots` has its lowest node as root. Cuts
/// cycles where they are furthest from the root, and drops nodes without an edge.
void root_graph(Draft &draft, const std::vector<Edge> &edges, const std::vector<int> &roots = {});
} // namespace plant_diffusion
