// VTK's XML PolyData, as CPlantBox and DuMux write root systems. Lines run from the root outwards.

#include "base/text.h"
#include "formats/containers/vtk_file.h"
#include "formats/draft/edge_graph.h"
#include "formats/draft/weld.h"
#include "formats/skeletons/skeleton_parsers.h"

namespace plant_diffusion::formats
{
namespace
{
pugi::xml_node find_array(pugi::xml_node parent, std::string_view name)
{
  return parent.find_child([&](pugi::xml_node array)
                           { return column_key(attribute_named(array, "name")) == name; });
}

/// The radii among point data or cell data; none if they are not there.
std::vector<double> read_radii(const VtkFile &file, pugi::xml_node data, std::size_t n)
{
  for (const std::string_view name : {"radius", "radii", "diameter"})
    if (const pugi::xml_node array = find_array(data, name))
    {
      std::vector<double> values = file.read(array, n);
      for (double &value : values)
        value /= name == "diameter" ? 2 : 1;
      return values;
    }
  return {};
}

void add_piece(SkeletonDraft &draft, const VtkFile &file, pugi::xml_node piece,
               std::vector<Edge> &edges)
{
  const Input &input = draft.input;
  const std::size_t line = file.xml.line(piece);
  const auto count = [&](const char *name) -> std::size_t
  {
    const std::string_view text = attribute_named(piece, to_lower(name));
    const std::size_t n = text.empty() ? 0 : input.count(text, line, name);
    input.check_nodes(n, line);
    return n;
  };
  const auto required = [&](pugi::xml_node array, const std::string &name)
  {
    if (!array)
      input.damaged(line, "the piece has no array of " + name);
    return array;
  };
  const std::size_t n_points = count("NumberOfPoints"), n_verts = count("NumberOfVerts"),
                    n_lines = count("NumberOfLines"), first = draft.nodes.size();
  if (n_points == 0)
    return;

  const pugi::xml_node points =
      required(child_named(child_named(piece, "points"), "dataarray"), "points");
  const std::vector<double> xyz = file.read(points, 3 * n_points);
  const std::vector<double> radii = read_radii(file, child_named(piece, "pointdata"), n_points);
  for (std::size_t i = 0; i < n_points; ++i)
    draft.add(first + i, {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}, radii.empty() ? 0 : radii[i],
              -1, file.xml.line(points));
  if (n_lines == 0)
    return;

  const pugi::xml_node lines = child_named(piece, "lines");
  const std::size_t lines_line = file.xml.line(lines);
  std::vector<std::size_t> ends = {0};
  for (const double offset : file.read(required(find_array(lines, "offsets"), "offsets"), n_lines))
  {
    if (offset < ends.back())
      input.damaged(lines_line, "the offsets of the lines decrease");
    ends.push_back(input.integer(offset, lines_line, "an offset"));
  }
  // The fewest edges come of lines with two points each.
  input.check_nodes(edges.size() + ends.back() / 2, lines_line);
  const std::vector<double> indices =
      file.read(required(find_array(lines, "connectivity"), "connectivity"), ends.back());
  // Cell data list the vertices, then the lines, then the rest.
  const std::vector<double> line_radii =
      radii.empty()
          ? read_radii(file, child_named(piece, "celldata"),
                       n_verts + n_lines + count("NumberOfStrips") + count("NumberOfPolys"))
          : std::vector<double>();

  const auto node = [&](std::size_t k)
  {
    const long long index = input.integer(indices[k], lines_line, "a point of a line");
    if (index < 0 || index >= NodeId(n_points))
      input.damaged(lines_line, "a line names point " + std::to_string(index) + " of " +
                                    std::to_string(n_points));
    return NodeId(first) + index;
  };
  for (std::size_t l = 0; l < n_lines; ++l)
  {
    const double radius = draft.checked_radius(line_radii.empty() ? 0 : line_radii[n_verts + l],
                                               "line", l, lines_line);
    for (std::size_t k = ends[l] + 1; k < ends[l + 1]; ++k)
      edges.push_back({node(k - 1), node(k), lines_line, radius});
  }
}
} // namespace

void parse_vtp(SkeletonDraft &draft)
{
  const VtkFile file(draft.input);
  const pugi::xml_node data = child_named(file.xml.root(), "polydata");
  if (!data)
    draft.input.fail(file.xml.line(file.xml.root()),
                     "the file holds " + in_quotes(attribute_named(file.xml.root(), "type")) +
                         ", not PolyData",
                     "In ParaView, apply Extract Surface and save the lines as .vtp.");
  std::vector<Edge> edges;
  for (const pugi::xml_node piece : children_named(data, "piece"))
    add_piece(draft, file, piece, edges);
  check_edges(draft, edges);
  weld(draft, edges);
  root_graph(draft, edges, roots_by_direction(draft, edges));
}
} // namespace plant_diffusion::formats
