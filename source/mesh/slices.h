#pragma once

#include "model/model.h"
#include <plant_diffusion/mesh/mesh_piece.h>

#include <functional>
#include <vector>

namespace plant_diffusion::mesh
{
/// A section of the model, or the slice of cells that starts at it. Ordered as the cells are.
struct SectionRef
{
  int part, section;

  bool operator<(const SectionRef &other) const
  {
    return part < other.part || (part == other.part && section < other.section);
  }
  bool operator==(const SectionRef &other) const
  {
    return part == other.part && section == other.section;
  }
};

/// The slice that holds a cell.
SectionRef find_slice(const Model &model, MeshIndex cell);
CellRange cells_of(const Model &model, SectionRef slice);

/// The slices that hold a range of cells, in order.
std::vector<SectionRef> slices_of(const Model &model, CellRange range);

/// Adds the slices that may share a vertex with the given ones.
std::vector<SectionRef> with_neighbours(const Model &model, const std::vector<SectionRef> &slices);

/// All cells of the slices, which are in order, with the vertices of every section that they
/// touch. `label` fills in a cell's node, branch and order from the id of its skeleton node.
MeshPiece evaluate_slices(const Model &model, const std::vector<SectionRef> &slices,
                          const std::function<void(NodeId, MeshCell &)> &label);

/// Removes the vertices that no cell uses.
void remove_unused_vertices(MeshPiece &piece);
} // namespace plant_diffusion::mesh
