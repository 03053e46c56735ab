#pragma once

#include <plant_diffusion/skeleton/skeleton.h>

#include <cstddef>
#include <string>
#include <vector>

namespace plant_diffusion
{
enum class CloudKind
{
  automatic,
  /// A scan of the stems' surface.
  surface,
  /// Points on the stems' centerlines.
  skeleton
};

/// Lengths are in the cloud's unit, and 0 chooses them from the cloud.
struct ExtractionOptions
{
  CloudKind kind = CloudKind::automatic;
  /// The plant stands on its lowest end along this direction.
  Vector3 up = Vector3::UnitZ();
  /// Points closer than this are merged, and no finer detail is found.
  double resolution = 0;
  /// The widest gap in the scan that is bridged.
  double max_gap = 0;
  /// Laterals that stand out less than this from their host's surface are left out.
  double min_branch_length = 0;
};

struct Extraction
{
  /// One tree, with the ids 1, 2, ... in the order of its nodes.
  Skeleton skeleton;
  /// False for a cloud of skeleton points, which has no thickness: all radii are then 0.
  bool has_radii = true;
  /// The resolution that was used.
  double resolution = 0;
  /// Stray points, and those of components that lie beyond the widest gap.
  std::size_t n_ignored_points = 0;
  /// The gaps that were bridged and the components that were left out.
  std::vector<Repair> repairs;
};

/// Finds the skeleton and the radii of a cloud of stems, by the level sets of the geodesic
/// distance from the base (Xu, Gossett and Chen 2007). Throws `InputError`, naming `cloud_file`,
/// if the cloud holds no stem.
Extraction extract_skeleton(const std::vector<Vector3> &cloud, const std::string &cloud_file,
                            const ExtractionOptions &options = {});
} // namespace plant_diffusion
