#include "app/results/measured_skeleton.h"

#include "base/atomic_file.h"

#include <sstream>

namespace plant_diffusion::app
{
namespace
{
namespace fs = std::filesystem;

/// Users correct skeleton.swc where it lies and run from it, so that file is then theirs.
const char *measured_skeleton_name(const Settings &settings)
{
  std::error_code ignored;
  const fs::path usual = fs::path(settings.output.directory) / "skeleton.swc";
  return fs::equivalent(usual, settings.input.skeleton_file, ignored) ? "skeleton-measured.swc"
                                                                      : "skeleton.swc";
}
} // namespace

void write_measured_skeleton(const fs::path &folder, Skeleton skeleton, const Settings &settings)
{
  const SkeletonOptions &options = settings.input.skeleton;
  for (SkeletonNode &node : skeleton.nodes)
  {
    node.position /= options.scale;
    node.radius /= options.scale * options.radius_scale;
  }
  std::ostringstream out;
  write_swc(out, skeleton);
  write_file(folder / measured_skeleton_name(settings), out.str());
}
} // namespace plant_diffusion::app
