#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <unordered_map>
#include <vector>

namespace plant_diffusion
{
/// A skeleton and its mesh, for a caller's own growth model: make any number of edits, then call
/// `update`. Nodes are named by their ids, which never change and are never used again. An edit
/// that makes no sense throws `InputError` and changes nothing.
class GrowingPlant
{
public:
  explicit GrowingPlant(const Skeleton &seedling, const MeshOptions &options = {});

  /// Adds an edge from a tip to a new tip, and returns that.
  NodeId extend_tip(NodeId tip, const Vector3 &position, double radius);
  /// Adds an edge from any node to a new tip, and returns that.
  NodeId add_branch(NodeId node, const Vector3 &position, double radius);
  /// Adds a node inside the edge that ends at `node`, at a fraction of the way from its parent,
  /// and returns it. A branch can start there.
  NodeId split_edge(NodeId node, double fraction);
  /// Removes the edge that ends at `node` and everything beyond it.
  void remove_branch(NodeId node);
  void set_radius(NodeId node, double radius);

  /// Brings the mesh up to date with the edits, and returns the cells that are new. With the
  /// global strategy all other cells stay bit for bit, though their numbers may change.
  std::vector<CellRange> update();

  /// With every edit so far.
  const Skeleton &skeleton() const { return edited; }
  const SkeletonNode &node(NodeId id) const { return edited.nodes[index_of(id)]; }
  /// As of the last `update`.
  const PlantMesh &mesh() const { return meshed; }

private:
  int index_of(NodeId id) const;
  void index_nodes();

  Skeleton edited;
  PlantMesh meshed;
  std::unordered_map<NodeId, int> indices;
  std::vector<int> n_children;
  NodeId next_id = 1;
};
} // namespace plant_diffusion
