#include "mesh/branches.h"
#include "mesh/cell_map.h"
#include "mesh/slices.h"
#include <plant_diffusion/base/error.h>
#include <plant_diffusion/mesh/plant_mesh.h>

#include <algorithm>

namespace plant_diffusion
{
struct PlantMesh::Data
{
  Data(const Skeleton &skeleton, const MeshOptions &options, const Data *earlier,
       const Progress &progress)
      : skeleton(skeleton), nodes_by_id(index_nodes(skeleton)),
        model(earlier ? model::update_model(earlier->model, earlier->skeleton, skeleton, progress)
                      : model::build_model(skeleton, options, progress)),
        graph(branches_of_mesh(skeleton, options))
  {
  }

  static std::vector<std::pair<NodeId, int>> index_nodes(const Skeleton &skeleton)
  {
    std::vector<std::pair<NodeId, int>> result;
    result.reserve(skeleton.nodes.size());
    for (const SkeletonNode &node : skeleton.nodes)
      result.emplace_back(node.id, static_cast<int>(result.size()));
    if (!std::is_sorted(result.begin(), result.end()))
      std::sort(result.begin(), result.end());
    const auto twice = std::adjacent_find(result.begin(), result.end(),
                                          [](auto &a, auto &b) { return a.first == b.first; });
    if (twice != result.end())
      throw InputError({skeleton.source}, "two nodes have the id " + std::to_string(twice->first),
                       "Give each node an id of its own.");
    return result;
  }

  int index_of(NodeId id) const
  {
    return std::lower_bound(nodes_by_id.begin(), nodes_by_id.end(), std::pair(id, 0))->second;
  }

  MeshPiece evaluate(const std::vector<mesh::SectionRef> &slices) const
  {
    return mesh::evaluate_slices(model, slices,
                                 [this](NodeId id, MeshCell &cell)
                                 {
                                   cell.node = index_of(id);
                                   cell.branch = graph.branch_of_node[cell.node];
                                   cell.order = graph.order_of_node[cell.node];
                                 });
  }

  Skeleton skeleton;
  std::vector<std::pair<NodeId, int>> nodes_by_id;
  Model model;
  MeshBranches graph;
};

namespace
{
bool contains(CellRange range, const MeshCell &cell)
{
  return range.begin <= cell.index && cell.index < range.end;
}

template <typename Keep>
MeshPiece filtered(MeshPiece piece, const Keep &keep)
{
  auto &cells = piece.cells;
  cells.erase(
      std::remove_if(cells.begin(), cells.end(), [&](const MeshCell &cell) { return !keep(cell); }),
      cells.end());
  mesh::remove_unused_vertices(piece);
  return piece;
}
} // namespace

PlantMesh::PlantMesh(const Skeleton &skeleton, const MeshOptions &options, const Progress &progress)
    : data(std::make_shared<const Data>(skeleton, options, nullptr, progress))
{
}

std::vector<CellRange> PlantMesh::update(const Skeleton &skeleton, const Progress &progress)
{
  data = std::make_shared<const Data>(skeleton, options(), data.get(), progress);
  std::vector<CellRange> fresh;
  const auto is_new = [this](int p)
  { return p >= 0 && model().parts[p].revision == model().revision; };
  for (int p = 0; p < static_cast<int>(model().parts.size()); ++p)
    if (const model::PlacedPart &placed = model().parts[p]; is_new(p) || is_new(placed.parent))
    {
      // A new part owns the joint to a kept one, whose first slice may change in its last digits.
      const MeshIndex end = is_new(p) ? placed.first_cell + placed.part->n_cells
                                      : mesh::cells_of(model(), {p, 0}).end;
      if (fresh.empty() || fresh.back().end != placed.first_cell)
        fresh.push_back({placed.first_cell, end});
      fresh.back().end = end;
    }
  return fresh;
}

MeshIndex PlantMesh::n_cells() const
{
  return model().n_cells;
}
MeshIndex PlantMesh::n_vertices() const
{
  return model().n_vertices;
}
MeshIndex PlantMesh::n_sections() const
{
  return model().n_sections;
}
const Skeleton &PlantMesh::skeleton() const
{
  return data->skeleton;
}
const MeshOptions &PlantMesh::options() const
{
  return model().options;
}
const Model &PlantMesh::model() const
{
  return data->model;
}

CellRange PlantMesh::share(unsigned int k, unsigned int n) const
{
  const auto start = [&](MeshIndex i)
  {
    return i >= n ? n_cells()
                  : mesh::cells_of(model(), mesh::find_slice(model(), n_cells() * i / n)).begin;
  };
  return {start(k), start(k + 1)};
}

MeshPiece PlantMesh::evaluate(CellRange range) const
{
  return filtered(data->evaluate(mesh::slices_of(model(), range)),
                  [range](const MeshCell &cell) { return contains(range, cell); });
}

MeshPiece PlantMesh::evaluate_with_ghosts(CellRange range) const
{
  MeshPiece piece = data->evaluate(mesh::with_neighbours(model(), mesh::slices_of(model(), range)));
  std::vector<char> inside(piece.vertices.size(), 0);
  for (const MeshCell &cell : piece.cells)
    if (contains(range, cell))
      for (const std::uint32_t vertex : cell.vertices)
        inside[vertex] = 1;
  return filtered(std::move(piece),
                  [&inside](const MeshCell &cell)
                  {
                    return std::any_of(cell.vertices.begin(), cell.vertices.end(),
                                       [&inside](std::uint32_t vertex) { return inside[vertex]; });
                  });
}

std::vector<Vector3> PlantMesh::map(MeshIndex cell,
                                    const std::vector<Vector3> &reference_points) const
{
  return mesh::map_cell(model(), cell, reference_points, mesh::Collars::straight);
}

std::vector<Station> PlantMesh::stations() const
{
  const auto &nodes = skeleton().nodes;
  std::vector<Station> result(nodes.size());
  for (int p = 0; p < static_cast<int>(model().parts.size()); ++p)
    for (const model::NodePlace &place : model().parts[p].part->places)
      // A root keeps the place at the start of its stub.
      if (const int i = data->index_of(place.node);
          nodes[i].parent >= 0 || result[i].slice.end == 0)
        result[i] = {mesh::cells_of(model(), {p, place.section}), place.z};
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (result[i].slice.end == 0 && nodes[i].parent >= 0)
      result[i] = result[nodes[i].parent];
  return result;
}

std::vector<JunctionSummary> PlantMesh::junctions() const
{
  std::vector<JunctionSummary> result;
  for (const model::PlacedPart &placed : model().parts)
    for (const model::Junction &j : placed.part->junctions)
      result.push_back({j.node, j.position, j.radius,
                        j.kind == model::TubeEnd::fork ? JunctionKind::fork : JunctionKind::graft,
                        j.quality});
  return result;
}

std::vector<Repair> PlantMesh::repairs() const
{
  std::vector<Repair> result = model().repairs;
  for (const model::PlacedPart &placed : model().parts)
    result.insert(result.end(), placed.part->repairs.begin(), placed.part->repairs.end());
  return result;
}

std::vector<Repair> PlantMesh::collisions() const
{
  std::vector<Repair> result;
  for (const model::PlacedPart &placed : model().parts)
    result.insert(result.end(), placed.part->collisions.begin(), placed.part->collisions.end());
  return result;
}
} // namespace plant_diffusion
