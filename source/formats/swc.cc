#include <plant_diffusion/formats/rows.h>
#include <plant_diffusion/formats/skeleton_parsers.h>
#include <plant_diffusion/formats/text.h>

#include <ostream>

namespace plant_diffusion
{
void parse_swc(Draft &draft)
{
  constexpr std::size_t n_columns = 7;
  Rows rows(draft.input);
  std::vector<Link> links;
  std::size_t n_cells = 0;
  for (bool more = rows.skip_to_numbers(n_columns); more; more = rows.next())
  {
    // Extended SWC has further columns, but as many in each row.
    if (links.empty())
      n_cells = std::max(rows.cells().size(), n_columns);
    rows.expect_cells(n_cells, n_cells);
    links.push_back({rows.integer(0, "the id"), rows.integer(6, "the parent"), rows.line()});
    const Vector3 position{rows.number(2, "x"), rows.number(3, "y"), rows.number(4, "z")};
    const double radius = rows.is_missing(5) ? 0 : rows.number(5, "the radius");
    draft.add(links.back().id, position, radius, -1, rows.line());
  }
  const std::vector<int> parents = resolve_parents(draft.input, links, "node");
  for (std::size_t i = 0; i < parents.size(); ++i)
    draft.nodes[i].parent = parents[i];
}

void write_swc(std::ostream &out, const Skeleton &skeleton)
{
  out << "# id type x y z radius parent\n";
  for (const SkeletonNode &node : skeleton.nodes)
  {
    out << std::to_string(node.id) << " 0";
    for (const double value :
         {node.position.x(), node.position.y(), node.position.z(), node.radius})
      out << ' ' << format_number(value);
    out << ' ' << std::to_string(node.parent < 0 ? -1 : skeleton.nodes[node.parent].id) << '\n';
  }
}
} // namespace plant_diffusion
