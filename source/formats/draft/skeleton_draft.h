#pragma once

#include "formats/containers/text_rows.h"
#include "formats/draft/parents.h"
#include <plant_diffusion/formats/read_skeleton.h>

namespace plant_diffusion::formats
{
struct DraftNode : SkeletonNode
{
  std::size_t line = 1;
  /// Counted from 0, in formats that tell their plants apart.
  int plant = 0;
};

/// A skeleton as a format's reader builds it: in the file's units, with its nodes in any order.
class SkeletonDraft
{
public:
  SkeletonDraft(const Input &input, const SkeletonOptions &options) : input(input), options(options)
  {
  }

  /// Adds a node to the latest plant and returns its index. A radius of 0 or less is unknown.
  int add(NodeId id, const Vector3 &position, double radius, int parent, std::size_t line);

  /// `radius`, or 0 if it is not above 0. Fails if it is not finite and the options do not replace
  /// it.
  double checked_radius(double radius, const char *noun, NodeId id, std::size_t line) const;

  /// The radius in a cell of a table, or 0 if the cell is empty. Fails if it is negative.
  double radius_in(TextRows &rows, int column) const;

  /// Gives the latest nodes, one for each link, their parents. See `resolve_parents`.
  void set_parents(const std::vector<ParentLink> &links, const std::string &noun);

  /// An id for a node that the file does not have, above all ids so far.
  NodeId new_id() const { return largest_id + 1; }

  /// The index of the plant that the options choose among `n_choices`; 0 if they choose all.
  int chosen_plant(int n_choices) const;

  /// Records a repair at a node.
  void report(int node, const char *kind, double size);

  /// Keeps the nodes listed, in that order. A node whose parent is not listed becomes a root.
  void keep(const std::vector<int> &order);

  const Input &input;
  const SkeletonOptions &options;
  std::vector<DraftNode> nodes;
  std::vector<Repair> repairs;
  std::vector<std::string> warnings;
  /// 0 in formats that do not tell their plants apart; each connected component is then a plant.
  int n_plants = 0;

private:
  bool needs_radii() const { return options.radius <= 0 && !options.allow_missing_radii; }

  NodeId largest_id = 0;
};
} // namespace plant_diffusion::formats
