#pragma once

#include "formats/containers/rows.h"
#include <plant_diffusion/formats/read_skeleton.h>

namespace plant_diffusion
{
struct DraftNode : SkeletonNode
{
  std::size_t line = 1;
  /// Counted from 0, in formats that tell their plants apart.
  int plant = 0;
};

/// A row of a file that names its parent by id.
struct Link
{
  NodeId id = 0, parent = -1;
  std::size_t line = 1;
};

/// A skeleton as a format's reader builds it: in the file's units, with its nodes in any order.
class Draft
{
public:
  Draft(const Input &input, const SkeletonOptions &options) : input(input), options(options) {}

  /// Adds a node to the latest plant and returns its index. A radius of 0 or less is unknown.
  int add(NodeId id, const Vector3 &position, double radius, int parent, std::size_t line);

  /// `radius`, or 0 if it is not above 0. Fails if it is not finite and the options do not replace
  /// it.
  double checked_radius(double radius, const char *noun, NodeId id, std::size_t line) const;

  /// The radius in a cell of a table, or 0 if the cell is empty. Fails if it is negative.
  double radius_in(Rows &rows, int column) const;

  /// Gives the latest nodes, one for each link, their parents. See `resolve_parents`.
  void set_parents(const std::vector<Link> &links, const std::string &noun);

  /// An id for a node that the file does not have, above all ids so far.
  NodeId new_id() const { return largest_id + 1; }

  void report(int node, const char *kind, double size);

  /// Keeps the nodes listed, in that order. A node whose parent is not listed becomes a root.
  void keep(const std::vector<int> &order);

  const Input &input;
  const SkeletonOptions &options;
  std::vector<DraftNode> nodes;
  std::vector<Repair> repairs;
  std::vector<std::string> warnings;
  /// 0 in formats that do not tell their plants apart; each connected piece is then a plant.
  int n_plants = 0;

private:
  bool needs_radii() const { return options.radius <= 0 && !options.allow_missing_radii; }

  NodeId largest_id = 0;
};

/// The point in `column` and the two after it.
Vector3 read_point(Rows &rows, int column);

/// The index of each link's parent, or -1. A parent that is not listed marks a root if it is
/// negative, or 0 in a file without negative ones. Fails on a repeated id, a missing parent or a
/// cycle. `noun` is what a link stands for, such as "node".
std::vector<int> resolve_parents(const Input &input, const std::vector<Link> &links,
                                 const std::string &noun);

/// The indices of a forest with every parent before its children, and otherwise in order.
std::vector<int> parents_first(const std::vector<int> &parents);

/// The index of the plant that the options choose among `n_plants`; 0 if they choose all.
int chosen_plant(const Draft &draft, int n_plants);

/// The steps that all formats end with: choosing the plant and the root, sorting, scaling and
/// filling in radii.
SkeletonFile finish(Draft &draft);
} // namespace plant_diffusion
