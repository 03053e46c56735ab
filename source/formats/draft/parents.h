#pragma once

#include "formats/containers/input.h"
#include <plant_diffusion/skeleton/skeleton.h>

#include <vector>

namespace plant_diffusion::formats
{
/// A row of a file that names its parent by id.
struct ParentLink
{
  NodeId id = 0, parent = -1;
  std::size_t line = 1;
};

/// The index of each link's parent, or -1. A parent that is not listed marks a root if it is
/// negative, or 0 in a file without negative ones. Fails on a repeated id, a missing parent or a
/// cycle. `noun` is what a link stands for, such as "node".
std::vector<int> resolve_parents(const Input &input, const std::vector<ParentLink> &links,
                                 const std::string &noun);

/// The indices of a forest with every parent before its children, and otherwise in order.
std::vector<int> parents_first(const std::vector<int> &parents);
} // namespace plant_diffusion::formats
