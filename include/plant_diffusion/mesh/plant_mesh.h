#pragma once

#include <plant_diffusion/mesh/mesh_piece.h>
#include <plant_diffusion/model/mesh_options.h>
#include <plant_diffusion/skeleton/skeleton.h>

#include <functional>
#include <memory>
#include <vector>

namespace plant_diffusion
{
struct Model;

/// Where a skeleton node lies in the mesh: in a slice, the cells between two sections, at a
/// reference z. A node that was not meshed has the station of its nearest meshed ancestor, and
/// an empty slice if there is none.
struct Station
{
  CellRange slice;
  double z = 0;
};

enum class JunctionKind
{
  fork,
  graft
};

struct JunctionSummary
{
  NodeId node;
  Vector3 position;
  double radius;
  JunctionKind kind;
  /// The least scaled Jacobian of the cells around it.
  double quality;
};

/// The hexahedral mesh of a plant. It holds only the blended B-spline model, and evaluates cells
/// on demand. Cells are numbered depth first along the branches, so a range is a compact piece.
/// The same input gives the same mesh. Copies are cheap and independent.
class PlantMesh
{
public:
  /// Is told the share of the work that is done, from 0 to 1.
  using Progress = std::function<void(double)>;

  /// Throws `InputError` for a skeleton or options that cannot be meshed. The cells may still be
  /// invalid: see `assess` in quality.h.
  explicit PlantMesh(const Skeleton &skeleton, const MeshOptions &options = {},
                     const Progress &progress = {});

  /// Follows a change of the skeleton, in which nodes keep their ids. With `for_growth`,
  /// only what the change touches is built again and all other cells stay bit for bit. Returns the
  /// cells that are new. After an exception the mesh is as it was.
  std::vector<CellRange> update(const Skeleton &skeleton, const Progress &progress = {});

  MeshIndex n_cells() const;
  MeshIndex n_vertices() const;
  MeshIndex n_sections() const;

  /// Share `k` of `n` nearly equal ones, cut between slices. It may be empty.
  CellRange share(unsigned int k, unsigned int n) const;

  MeshPiece evaluate() const { return evaluate({0, n_cells()}); }
  MeshPiece evaluate(CellRange range) const;
  /// Adds every cell that shares a vertex with the range.
  MeshPiece evaluate_with_ghosts(CellRange range) const;

  /// The points of the B-spline volumes at reference coordinates in [0, 1]^3 of a cell. At its
  /// corners they are the cell's vertices. Inside a junction two cells may disagree slightly about
  /// their common face.
  std::vector<Vector3> map(MeshIndex cell, const std::vector<Vector3> &reference_points) const;

  /// One for each node of the skeleton.
  std::vector<Station> stations() const;
  std::vector<JunctionSummary> junctions() const;
  /// What the mesher changed to make the skeleton meshable.
  std::vector<Repair> repairs() const;
  /// One row of kind "lateral_collides" for each grafted lateral whose cells overlap another
  /// tube's near its base. These are no repairs: the mesher found no way around them.
  std::vector<Repair> collisions() const;

  const Skeleton &skeleton() const;
  const MeshOptions &options() const;
  const Model &model() const;

private:
  struct Data;
  std::shared_ptr<const Data> data;
};
} // namespace plant_diffusion
