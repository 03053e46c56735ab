// Tables with named columns: one node or one cylinder in each row. SimpleForest, aRchi and rTwig
// write the latter.

#include "base/text.h"
#include "formats/draft/cylinders.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <array>

namespace plant_diffusion::formats
{
namespace
{
using Triple = std::array<int, 3>;

/// The columns named by one of `patterns`, in which `*` stands for x, y and z.
Triple find_triple(const TextRows &header, std::initializer_list<std::string_view> patterns)
{
  for (const std::string_view pattern : patterns)
  {
    Triple columns{};
    std::string name(pattern);
    for (int d = 0; d < 3; ++d)
    {
      name[pattern.find('*')] = "xyz"[d];
      columns[d] = header.find({name});
    }
    if (columns[0] >= 0 && columns[1] >= 0 && columns[2] >= 0)
      return columns;
  }
  return {-1, -1, -1};
}

int find_radius(const TextRows &header)
{
  const int radius = header.find({"radius", "radiuscyl"});
  const bool r_is_red = header.find({"g"}) >= 0 && header.find({"b"}) >= 0;
  return radius >= 0 || r_is_red ? radius : header.find({"r"});
}

struct Columns
{
  explicit Columns(const TextRows &header)
      : id(header.find({"id", "cylid", "cylinderid", "nodeid", "node", "sampleid", "n", "index"})),
        parent(header.find({"parent", "parentid", "parentnode", "pid"})),
        radius(find_radius(header)), diameter(radius >= 0 ? -1 : header.find({"diameter", "diam"})),
        length(header.find({"length"})), extension(header.find({"extension", "extensionid"})),
        point(find_triple(header, {"*", "pos*", "position*", "*coord"})),
        start(find_triple(header, {"start*", "*start", "*0", "*1"})),
        end(find_triple(header, {"end*", "*end", "*2", "*1"})), axis(find_triple(header, {"axis*"}))
  {
  }

  bool has_cylinders() const
  {
    return start[0] >= 0 && ((end[0] >= 0 && end != start) || (axis[0] >= 0 && length >= 0));
  }

  int id, parent, radius, diameter, length, extension;
  Triple point, start, end, axis;
};

bool names_positions(const TextRows &row)
{
  const Columns columns(row);
  return columns.point[0] >= 0 || columns.has_cylinders();
}

/// What a name such as "radius (mm)" has in brackets.
std::string unit_of(std::string_view name)
{
  const std::size_t bracket = name.find_first_of("([");
  return bracket == std::string_view::npos ? "" : column_key(name.substr(bracket + 1));
}

void compare_units(SkeletonDraft &draft, std::string_view coordinate, std::string_view thickness)
{
  if (!unit_of(coordinate).empty() && !unit_of(thickness).empty() &&
      unit_of(coordinate) != unit_of(thickness) && draft.options.radius_scale == 1 &&
      draft.options.radius <= 0)
    draft.warnings.push_back("The columns " + in_quotes(coordinate) + " and " +
                             in_quotes(thickness) +
                             " have different units. Set Skeleton/Radius scale to convert.");
}

Vector3 read_triple(TextRows &rows, const Triple &columns)
{
  return {rows.number(columns[0], "x"), rows.number(columns[1], "y"), rows.number(columns[2], "z")};
}

Cylinder read_cylinder(TextRows &rows, const Columns &columns, const ParentLink &link,
                       double radius)
{
  Cylinder cylinder{link, read_triple(rows, columns.start), Vector3::Zero(), radius, {}, {}};
  if (columns.end[0] >= 0 && columns.end != columns.start)
    cylinder.end = read_triple(rows, columns.end);
  else
    cylinder.end = cylinder.start +
                   rows.number(columns.length, "the length") * read_triple(rows, columns.axis);
  if (!rows.is_missing(columns.extension))
    cylinder.extension = rows.integer(columns.extension, "the extension");
  return cylinder;
}
} // namespace

bool is_table(const Input &input)
{
  return TextRows(input).find_header([](const TextRows &row)
                                     { return names_positions(row) && Columns(row).parent >= 0; });
}

void parse_table(SkeletonDraft &draft)
{
  const char *const remedy = "Name the columns id, parent, x, y, z and radius; or give a scan as "
                             "Skeleton/Point cloud.";
  TextRows rows(draft.input);
  if (!rows.find_header(names_positions))
    draft.input.fail(1, "no header names the columns of the coordinates", remedy);
  const Columns columns(rows);
  // TreeQSM's tables, known by their extension column, number their rows from 1.
  if (columns.parent < 0 || (columns.id < 0 && columns.extension < 0))
    draft.input.fail(
        rows.line(),
        std::string("the table has no column ") + (columns.parent < 0 ? "parent" : "id"), remedy);
  const int thickness = std::max(columns.radius, columns.diameter);
  compare_units(draft, rows.cell(std::max(columns.point[0], columns.start[0])),
                rows.cell(thickness));

  const std::size_t n_columns = rows.cells().size();
  std::vector<ParentLink> links;
  std::vector<Cylinder> cylinders;
  while (rows.next())
  {
    rows.expect_width(n_columns);
    draft.input.check_nodes(links.size() + 1, rows.line());
    const ParentLink link{
        columns.id < 0 ? NodeId(links.size() + 1) : rows.integer(columns.id, "the id"),
        rows.is_missing(columns.parent) ? -1 : rows.integer(columns.parent, "the parent"),
        rows.line()};
    links.push_back(link);
    const double radius = draft.radius_in(rows, thickness) / (columns.diameter >= 0 ? 2 : 1);
    if (columns.has_cylinders())
      cylinders.push_back(read_cylinder(rows, columns, link, radius));
    else
      draft.add(link.id, read_triple(rows, columns.point), radius, -1, link.line);
  }
  if (columns.has_cylinders())
    add_cylinders(draft, cylinders);
  else
    draft.set_parents(links, "node");
}
} // namespace plant_diffusion::formats
