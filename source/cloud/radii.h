#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <string>
#include <vector>

namespace plant_diffusion
{
enum class RadiusMethod
{
  /// A robust fit of the distance between the axis and the points that lie around it.
  axis_fit,
  /// The paper's: the mean distance from a node to its nearest outer-surface points.
  nearest_points
};

struct RadiusOptions
{
  RadiusMethod method = RadiusMethod::axis_fit;
  /// The paper's k, for `nearest_points`; at least 3. More points steady the mean, but spread
  /// along the branch and so enlarge it.
  int n_neighbors = 16;
};

/// Replaces every radius of the skeleton by one measured in the cloud. Returns a repair for each
/// node that was added or that no points lie around. Throws `InputError`, naming `cloud_file`, if
/// the cloud does not lie around the skeleton.
std::vector<Repair> estimate_radii(Skeleton &skeleton, const std::vector<Vector3> &cloud,
                                   const std::string &cloud_file,
                                   const RadiusOptions &options = {});
} // namespace plant_diffusion
