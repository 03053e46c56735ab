#pragma once

#include "output/exports/exports.h"

#include <string>

namespace plant_diffusion
{
/// The middle of the box around the roots. All stages of growth have the same roots.
Vector3 automatic_origin(const Skeleton &skeleton);

/// The point of the skeleton's space that is 0 in all formats but `vtu`.
Vector3 export_origin(const Skeleton &skeleton, const ExportOptions &options);

namespace exports
{
/// "origin X Y Z" between a format's marks for a comment, or nothing for a mesh that is not moved.
std::string origin_comment(const std::string &before, const Vector3 &origin,
                           const std::string &after);
} // namespace exports
} // namespace plant_diffusion
