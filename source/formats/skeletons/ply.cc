// PLY as the line sets of AdTree, TopoRoot and Open3D.

#include "formats/containers/ply_file.h"
#include "formats/draft/edge_graph.h"
#include "formats/draft/weld.h"
#include "formats/skeletons/skeleton_parsers.h"

namespace plant_diffusion::formats
{
namespace
{
/// Adds the current record, which has two ends or a list of them.
void add_edges(const SkeletonDraft &draft, const PlyFile &file, std::vector<Edge> &edges)
{
  const Input &input = draft.input;
  const PlyElement &element = *file.element;
  const int from = element.find({"vertex1"}), to = element.find({"vertex2"}),
            list = element.find({"vertex_indices", "vertex_index"}, true),
            r = element.find({"radius"});
  const double radius =
      draft.checked_radius(r < 0 ? 0 : file.values[r], "edge", edges.size(), file.place);
  const auto add = [&](double a, double b)
  {
    edges.push_back({input.integer(a, file.place, "the edge's start"),
                     input.integer(b, file.place, "the edge's end"), file.place, radius});
    input.check_nodes(edges.size(), file.place);
  };
  if (from >= 0 && to >= 0)
    add(file.values[from], file.values[to]);
  else if (list >= 0)
  {
    const double *length = &file.lists[std::size_t(file.values[list])];
    for (std::size_t i = 1; i < *length; ++i)
      add(length[i], length[i + 1]);
  }
  else
    input.fail(element.line, "the edges have neither vertex1 and vertex2 nor a list vertex_indices",
               "Rename the properties in the header.");
}
} // namespace

void parse_ply_skeleton(SkeletonDraft &draft)
{
  PlyFile file(draft.input);
  const PlyVertices vertices(draft.input, file);
  const int radius = vertices.element->find({"radius", "radii"});
  const int diameter = vertices.element->find({"diameter"});
  draft.input.check_nodes(vertices.element->count, vertices.element->line);
  std::vector<Edge> edges;
  while (file.next())
    if (file.element == vertices.element)
    {
      const double half_diameter = diameter < 0 ? 0 : file.values[diameter] / 2;
      draft.add(draft.nodes.size(), vertices.position(file),
                radius < 0 ? half_diameter : file.values[radius], -1, file.place);
    }
    else if (file.element->name == "edge")
      add_edges(draft, file, edges);
  check_edges(draft, edges);
  weld(draft, edges);
  root_graph(draft, edges);
}
} // namespace plant_diffusion::formats
