#include "formats/skeletons/table_layouts.h"
#include "base/text.h"

#include <algorithm>

namespace plant_diffusion::formats
{
namespace
{
/// The names that hold in any table. SimpleForest, SimpleTree, aRchi, PypeTree and CATMAID need no
/// more.
constexpr std::array<std::pair<Role, std::string_view>, 13> general_names = {{
    {Role::id, "id cylid cylinderid nodeid treenodeid node sampleid n index"},
    {Role::parent, "parent parentid parentnode parentnodeid parenttreenodeid pid"},
    {Role::radius, "radius radiuscyl r"},
    {Role::diameter, "diameter diam"},
    {Role::length, "length"},
    {Role::extension, "extension extensionid"},
    {Role::branch, "branch branchid axisid"},
    {Role::order, "branchorder branchingorder"},
    {Role::position, "positioninbranch branchposition"},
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
      // Treegraph
      {"p1 p2 sx ax",
       {{Role::id, "p1"},
        {Role::parent, "p2"},
        {Role::branch, "nbranch"},
        {Role::order, ""},
        {Role::start, "s*"},
        {Role::axis, "a*"}},
       {Parents::nodes, ExtraRoots::twigs, true}},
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

std::array<int, n_coordinates> find_columns(const TextRows &heading, std::string_view names)
{
  for (const std::string_view pattern : split_words(names))
  {
    const std::size_t star = pattern.find('*');
    std::array<int, n_coordinates> columns = {-1, -1, -1};
    std::string name(pattern);
    bool is_found = true;
    for (std::size_t d = 0; is_found && d < (star == std::string::npos ? 1 : n_coordinates); ++d)
    {
      if (star != std::string::npos)
        name[star] = "xyz"[d];
      columns[d] = heading.find({name});
      is_found = columns[d] >= 0;
    }
    const bool is_red = name == "r" && heading.find({"g"}) >= 0 && heading.find({"b"}) >= 0;
    if (is_found && !is_red)
      return columns;
  }
  return {-1, -1, -1};
}
} // namespace

TableColumns::TableColumns(const TextRows &heading) : layout(layout_of(heading))
{
  std::array<std::string_view, std::size_t(Role::n_roles)> names;
  for (const auto &[role, text] : general_names)
    names[std::size_t(role)] = text;
  for (const auto &[role, text] : layout.names)
    names[std::size_t(role)] = text;
  // A row without positions is no heading. It may be a title, in which any word can stand twice.
  columns.fill({-1, -1, -1});
  for (const Role role : {Role::point, Role::start})
    columns[std::size_t(role)] = find_columns(heading, names[std::size_t(role)]);
  if (!has(Role::point) && !has(Role::start))
    return;
  for (std::size_t role = 0; role < names.size(); ++role)
    columns[role] = find_columns(heading, names[role]);
  // x1 is the end beside x0, and the start beside x2.
  if ((*this)(Role::end) == (*this)(Role::start))
    columns[std::size_t(Role::end)].fill(-1);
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
