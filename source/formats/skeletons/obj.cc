// Wavefront OBJ: `v x y z`, and `l i j ...` counted from 1 or, if negative, back from the last `v`.

#include "base/text.h"
#include "formats/draft/edge_graph.h"
#include "formats/draft/weld.h"
#include "formats/skeletons/skeleton_parsers.h"

namespace plant_diffusion::formats
{
bool is_obj(const Input &input)
{
  return input.has_line_starting("v") &&
         (input.has_line_starting("l") || input.has_line_starting("f"));
}

void parse_obj(SkeletonDraft &draft)
{
  const Input &input = draft.input;
  std::vector<Edge> edges;
  for (TextRows rows(input, TextRows::blanks); rows.next();)
  {
    const std::string keyword = to_lower(rows.cell(0));
    if (keyword == "v")
      draft.add(draft.new_id(), rows.point(1), 0, -1, rows.line());
    if (keyword != "l")
      continue;
    const auto index = [&](int column)
    {
      const std::string_view cell = rows.cell(column); // "vertex/texture"
      const long long value = input.integer(
          input.number(cell.substr(0, cell.find('/')), rows.line(), "a vertex of the line"),
          rows.line(), "a vertex of the line");
      return value < 0 ? value + NodeId(draft.nodes.size()) : value - 1;
    };
    // A line of fewer than two vertices fails at the one that is missing.
    for (std::size_t c = 2; c < std::max<std::size_t>(rows.cells().size(), 3); ++c)
      edges.push_back({index(c - 1), index(c), rows.line()});
    input.check_nodes(edges.size(), rows.line());
  }
  check_edges(draft, edges, 1);
  weld(draft, edges);
  root_graph(draft, edges);
}
} // namespace plant_diffusion::formats
