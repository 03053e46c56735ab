#include "formats/skeletons/table_layouts.h"
#include "base/text.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// The names that hold in any table. SimpleForest, aRchi, PypeTree and CATMAID need no
/// more.
constexpr std::array<std::pair<Role, std::string_view>, 14> general_names = {{
    {Role::id, "id cylid cylinderid nodeid treenodeid node sampleid n index"},
    {Role::parent, "parent parentid parentnode parentnodeid parenttreenodeid pid"},
    {Role::radius, "radius radiuscyl r"},
    {Role::diameter, "diameter diam"},
    {Role::length, "length"},
    {Role::extension, "extension extensionid"},
    {Role::branch, "branch branchid axisid"},
    {Role::order, "branchorder branchingorder"},
    {Role::position, "positioninbranch branchposition"},
    {Role::plant, "treeid"},
    {Role::point, "* pos* position* *coord"},
    {Role::start, "start* *start *0 *1"},
    {Role::end, "end* *end *2 *1"},
    {Role::axis, "axis*"},
}};

/// The first layout whose sign the heading has.
const TableLayout &layout_of(const TextRows &heading)
{
  static const std::vector<TableLayout> layouts = {
      // archiDART
      {"parentroot root x1 x2",
       {{Role::id, ""},
        {Role::parent, ""},
        {Role::diameter, "diameter2 diameter"},
        {Role::start_diameter, "diameter1"},
        {Role::branch, "root"},
        {Role::order, "order"},
        {Role::parent_branch, "parentroot"},
        {Role::plant, "plant"},
        {Role::scene, "file"}},
       {Parents::none, ExtraRoots::stems},
       true},
      // CPlantBox, whose column parent_node_id holds an organ
      {"node1id node2id",
       {{Role::id, "node2id"}, {Role::parent, "node1id"}},
       {Parents::nodes, ExtraRoots::stems}},
      treegraph_layout(),
      // TreeQSM's columns, as PyTLidar and rTwig have them too
      {"positioninbranch",
       {{Role::id, "id cylid cylinderid"}},
       {Parents::ids, ExtraRoots::twigs},
       true},
      // rTwig's standard form
      {"branchposition", {}, {Parents::ids, ExtraRoots::twigs}, true},
      // Any other
      {"", {}, {}},
  };

  return *std::find_if(layouts.begin(), layouts.end(),
                       [&](const TableLayout &layout)
                       {
                         const std::vector<std::string_view> sign = split_words(layout.sign);
                         return std::all_of(sign.begin(), sign.end(),
                                            [&](std::string_view name)
                                            { return heading.find({name}) >= 0; });
                       });
}

std::string_view names_of(const TableLayout &layout, Role role)
{
  for (const auto &[own_role, names] : layout.names)
    if (own_role == role)
      return names;
  for (const auto &[general_role, names] : general_names)
    if (general_role == role)
      return names;
  return {};
}

std::string for_coordinate(std::string_view pattern, std::size_t d)
{
  std::string name(pattern);
  std::replace(name.begin(), name.end(), '*', "xyz"[d]);
  return name;
}

std::array<int, n_coordinates> find_columns(const TextRows &heading, std::string_view names)
{
  for (const std::string_view pattern : split_words(names))
  {
    const std::size_t n_columns = pattern.find('*') == std::string::npos ? 1 : n_coordinates;
    std::array<int, n_coordinates> columns = {-1, -1, -1};
    bool is_found = true;
    for (std::size_t d = 0; is_found && d < n_columns; ++d)
    {
      columns[d] = heading.find({for_coordinate(pattern, d)});
      is_found = columns[d] >= 0;
    }
    const bool is_red = pattern == "r" && heading.find({"g"}) >= 0 && heading.find({"b"}) >= 0;
    if (is_found && !is_red)
      return columns;
  }
  return {-1, -1, -1};
}
} // namespace

std::string TableLayout::name(Role role, int d) const
{
  return for_coordinate(split_words(names_of(*this, role)).at(0), d);
}

const TableLayout &treegraph_layout()
{
  static const TableLayout layout = {"p1 p2 sx ax",
                                     {{Role::id, "p1"},
                                      {Role::parent, "p2"},
                                      {Role::branch, "nbranch"},
                                      {Role::order, ""},
                                      {Role::start, "s*"},
                                      {Role::axis, "a*"}},
                                     {Parents::nodes, ExtraRoots::twigs, true}};
  return layout;
}

TableColumns::TableColumns(const TextRows &heading) : layout(layout_of(heading))
{
  // A name that stands twice is an error, so a role is sought only if it would be read.
  const auto seek = [&](Role role)
  {
    columns[std::size_t(role)] = find_columns(heading, names_of(layout, role));
    return has(role);
  };
  columns.fill({-1, -1, -1});
  if (seek(Role::start))
  {
    // x1 is the end beside x0, and the start beside x2.
    if (seek(Role::end) && (*this)(Role::end) == (*this)(Role::start))
      columns[std::size_t(Role::end)].fill(-1);
    if (!has(Role::end) && seek(Role::axis))
      seek(Role::length);
  }
  // A row without positions is no heading. It may be a title, in which any word can stand twice.
  if (!has_cylinders() && !seek(Role::point))
    return;
  for (const Role role : {Role::id, Role::parent, Role::branch})
    seek(role);
  if (!seek(Role::radius))
    seek(Role::diameter);
  if (has_cylinders())
    for (const Role role : {Role::start_diameter, Role::order, Role::position, Role::parent_branch,
                            Role::plant, Role::scene})
      seek(role);
  if (has_cylinders() || !has(Role::id))
    seek(Role::extension);
}

bool TableColumns::has_cylinders() const
{
  return has(Role::start) && (has(Role::end) || (has(Role::axis) && has(Role::length)));
}

void TableColumns::skip_row_names()
{
  for (Triple &triple : columns)
    for (int &column : triple)
      if (column >= 0)
        ++column;
}
} // namespace plant_diffusion::formats
