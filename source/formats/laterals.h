#pragma once

#include "formats/draft.h"

namespace plant_diffusion
{
/// A chain of nodes, and the first nodes of the laterals that it bears.
struct Axis
{
  std::vector<int> nodes, laterals;

  /// Adds a node to the draft and to the end of the chain. Nodes are numbered from 1 as they come.
  void extend(Draft &draft, const Vector3 &position, double radius, std::size_t line);
};

/// Joins each lateral to the nearest point of its axis, where a node is added if there is none.
/// Changes the indices of the nodes.
void join_laterals(Draft &draft, const std::vector<Axis> &axes);

struct Cylinder
{
  Link link;
  Vector3 start, end;
  double radius = 0;
  /// The id of the cylinder that continues this one, 0 for none, where the file tells.
  std::optional<NodeId> extension;
  /// The number of its branch, where the file tells.
  std::optional<double> branch;
};

/// Gives each cylinder a node at its end, with its id. A cylinder that continues its parent starts
/// at the parent's end; any other keeps its start and is joined to the parent as a lateral.
void add_cylinders(Draft &draft, const std::vector<Cylinder> &cylinders);
} // namespace plant_diffusion
