#pragma once

#include "formats/containers/input.h"
#include <plant_diffusion/skeleton/skeleton.h>

#include <limits>
#include <vector>

namespace plant_diffusion::formats
{
/// The parent of a row that names none. Unlike -1, it is no id in any file.
inline constexpr NodeId no_parent = std::numeric_limits<NodeId>::min();

/// A row of a file that names its parent by id.
struct ParentLink
{
  NodeId id = 0, parent = -1;
  std::size_t line = 1;
};

/// The parents that mark a root in a file, unless a row has them as its id: a negative number, or
/// 0 in a file without negative ones. Among negative ids, only -1 is a mark.
class RootMarks
{
public:
  explicit RootMarks(const std::vector<ParentLink> &links);
  bool contains(NodeId parent) const;

private:
  bool has_negative_ids = false, has_negative_parents = false;
};

/// The index of each link's parent, or -1 for a root. Fails on a repeated id, a missing parent or a
/// cycle. `noun` is what a link stands for, such as "node".
std::vector<int> resolve_parents(const Input &input, const std::vector<ParentLink> &links,
                                 const std::string &noun);

/// The indices of a forest with every parent before its children, and otherwise in order.
std::vector<int> parents_first(const std::vector<int> &parents);
} // namespace plant_diffusion::formats
