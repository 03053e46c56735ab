#include "formats/skeletons/table_row_ids.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace plant_diffusion::formats
{
namespace
{
/// rTwig writes each row's id there. True extensions are 0 at the tips, unless the table is of one
/// stem without its tip, where each is two above the parent.
bool extensions_are_ids(const std::vector<Cylinder> &cylinders)
{
  std::unordered_set<NodeId> seen;
  bool is_one_stem = true;
  for (const Cylinder &cylinder : cylinders)
  {
    const NodeId extension = cylinder.extension.value_or(0);
    if (extension <= 0 || !seen.insert(extension).second)
      return false;
    is_one_stem = is_one_stem && extension - 2 == cylinder.link.parent;
  }
  return !is_one_stem;
}

/// Each row's place from 0 before the table was filtered or sorted. Empty unless all names are
/// whole numbers, and if they only count the rows as they stand. R counts from 1, and pandas from
/// 0.
std::vector<NodeId> former_places(const std::vector<std::optional<double>> &row_names)
{
  std::vector<NodeId> places;
  for (const std::optional<double> &name : row_names)
  {
    if (!name || *name < 0 || *name > std::numeric_limits<int>::max() || *name != std::floor(*name))
      return {};
    places.push_back(NodeId(*name));
  }
  if (std::count(places.begin(), places.end(), 0) == 0)
    for (NodeId &place : places)
      --place;
  for (std::size_t i = 0; i < places.size(); ++i)
    if (places[i] != NodeId(i))
      return places;
  return {};
}

/// TreeQSM counts rows from 1. PyTLidar counts from 0, and so has another mark for the root.
NodeId first_id(const std::vector<Cylinder> &cylinders)
{
  const auto has_parent = [&](NodeId parent)
  {
    return std::any_of(cylinders.begin(), cylinders.end(),
                       [&](const Cylinder &c) { return c.link.parent == parent; });
  };
  return has_parent(0) && (has_parent(-1) || has_parent(no_parent)) ? 0 : 1;
}
} // namespace

Parents find_row_ids(std::vector<Cylinder> &cylinders,
                     const std::vector<std::optional<double>> &row_names)
{
  if (extensions_are_ids(cylinders))
  {
    for (Cylinder &cylinder : cylinders)
      cylinder.link.id = cylinder.extension.value_or(0);
    return Parents::ids;
  }
  const NodeId first = first_id(cylinders);
  const std::vector<NodeId> places = former_places(row_names);
  for (std::size_t i = 0; i < cylinders.size(); ++i)
    cylinders[i].link.id = first + (places.empty() ? NodeId(i) : places[i]);
  return places.empty() ? Parents::rows : Parents::ids;
}
} // namespace plant_diffusion::formats
