#pragma once

#include "formats/read_text.h"
#include "reading.h"
#include "skeleton/branch_graph.h"

namespace plant_diffusion::reading
{
inline std::string text_of(const std::string &name)
{
  return read_text(sample("skeletons/" + name));
}

/// "roots tips length"
inline std::string figures(const SkeletonFile &file)
{
  const std::vector<SkeletonNode> &nodes = file.skeleton.nodes;
  const std::vector<int> n_children = count_children(file.skeleton);
  int n_roots = 0;
  double length = 0;
  for (const SkeletonNode &node : nodes)
    if (node.parent < 0)
      ++n_roots;
    else
      length += (node.position - nodes[node.parent].position).norm();
  return std::to_string(n_roots) + ' ' +
         std::to_string(std::count(n_children.begin(), n_children.end(), 0)) + ' ' +
         rounded_number(length, 3);
}
} // namespace plant_diffusion::reading
