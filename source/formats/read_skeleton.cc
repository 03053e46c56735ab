#include "base/counted.h"
#include "base/escape.h"
#include "formats/skeletons/parse_skeleton.h"
#include "skeleton/branch_graph.h"
#include <plant_diffusion/formats/read_skeleton.h>

#include <limits>
#include <ostream>

namespace plant_diffusion
{
std::vector<std::string> skeleton_formats()
{
  return formats::skeleton_format_names();
}

SkeletonFile read_skeleton(const std::string &path, const SkeletonOptions &options)
{
  return formats::parse_skeleton({path, formats::read_bytes(path, options.limits), options.limits},
                                 options);
}

std::string describe(const SkeletonFile &file)
{
  const std::vector<SkeletonNode> &nodes = file.skeleton.nodes;
  const std::vector<int> n_children = count_children(file.skeleton);
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Vector3 low = Vector3::Constant(infinity), high = -low;
  double thinnest = infinity, thickest = 0;
  std::size_t n_roots = 0, n_tips = 0;
  for (std::size_t i = 0; i < nodes.size(); ++i)
  {
    low = low.cwiseMin(nodes[i].position);
    high = high.cwiseMax(nodes[i].position);
    thinnest = std::min(thinnest, nodes[i].radius);
    thickest = std::max(thickest, nodes[i].radius);
    if (nodes[i].parent < 0)
      ++n_roots;
    else if (n_children[i] == 0)
      ++n_tips;
  }

  const Vector3 extent = high - low;
  std::string radii = "radii " + rounded_number(thinnest) + " to " + rounded_number(thickest);
  if (thinnest == thickest)
    radii = thickest > 0 ? "radius " + rounded_number(thickest) : "no radii";
  return file.format + ", " + counted(nodes.size(), "node") + ", " + counted(n_roots, "root") +
         ", " + counted(n_tips, "tip") + ", extent " + rounded_number(extent.x()) + " x " +
         rounded_number(extent.y()) + " x " + rounded_number(extent.z()) + ", " + radii;
}

void write_swc(std::ostream &out, const Skeleton &skeleton)
{
  out << "# id type x y z radius parent\n";
  for (const SkeletonNode &node : skeleton.nodes)
  {
    out << std::to_string(node.id) << " 0";
    for (const double value :
         {node.position.x(), node.position.y(), node.position.z(), node.radius})
      out << ' ' << exact_number(value);
    out << ' ' << std::to_string(node.parent < 0 ? -1 : skeleton.nodes[node.parent].id) << '\n';
  }
}
} // namespace plant_diffusion
