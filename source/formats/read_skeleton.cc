#include <plant_diffusion/formats/skeleton_parsers.h>
#include <plant_diffusion/formats/text.h>

namespace plant_diffusion
{
std::vector<std::string> skeleton_formats()
{
  return {"swc"};
}

SkeletonFile read_skeleton(const std::string &path, const SkeletonOptions &options)
{
  const Input input{path, read_text(path, options.limits), options.limits};
  Draft draft(input, options);
  parse_swc(draft);
  SkeletonFile file = finish(draft);
  file.format = "swc";
  return file;
}
} // namespace plant_diffusion
