#include "output/exports/origin.h"

#include "base/escape.h"

#include <limits>

namespace plant_diffusion
{
Vector3 automatic_origin(const Skeleton &skeleton)
{
  Vector3 low = Vector3::Constant(std::numeric_limits<double>::infinity()), high = -low;
  for (const SkeletonNode &node : skeleton.nodes)
    if (node.parent < 0)
    {
      low = low.cwiseMin(node.position);
      high = high.cwiseMax(node.position);
    }
  return (low + high) / 2;
}

Vector3 export_origin(const Skeleton &skeleton, const ExportOptions &options)
{
  return options.has_automatic_origin ? automatic_origin(skeleton) : options.origin;
}

std::string exports::origin_comment(const std::string &before, const Vector3 &origin,
                                    const std::string &after)
{
  if (origin == Vector3::Zero())
    return "";
  return before + "origin " + exact_number(origin.x()) + ' ' + exact_number(origin.y()) + ' ' +
         exact_number(origin.z()) + after;
}
} // namespace plant_diffusion
