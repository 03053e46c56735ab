#include "formats/containers/read_bytes.h"
#include "formats/signature.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <array>

namespace plant_diffusion
{
namespace
{
struct Format
{
  std::string_view name;
  void (*parse)(Draft &);
  /// Null for the formats that `decode_and_identify` knows.
  bool (*recognizes)(const Input &);
  /// Decides when no format recognizes the content, so that the right parser names the fault.
  std::string_view extension;
};

/// In the order in which they are asked, from the most particular to the most general.
constexpr std::array<Format, 13> formats = {{
    {"npz", parse_synthetic_trees, nullptr, ".npz"},
    {"ply", parse_ply_skeleton, nullptr, ".ply"},
    {"rsml", parse_rsml, nullptr, ".rsml"},
    {"treeqsm_mat", parse_treeqsm_mat, nullptr, ".mat"},
    {"vtp", parse_vtp, nullptr, ".vtp"},
    {"mtg", parse_mtg, is_mtg, ".mtg"},
    {"bonn", parse_bonn_graph, is_bonn_graph, ""},
    {"obj", parse_obj, is_obj, ".obj"},
    {"raycloud", parse_trees_txt, is_trees_txt, ""},
    {"tomatowur", parse_tomato_wur, is_tomato_wur, ""},
    {"swc", parse_swc, is_swc, ".swc"},
    {"table", parse_table, is_table, ".csv"},
    {"treeqsm", parse_treeqsm_text, is_treeqsm_text, ""},
}};

const Format &find_format(const Input &input, const std::string &name)
{
  for (const Format &format : formats)
    if (name.empty() ? format.recognizes && format.recognizes(input) : format.name == name)
      return format;

  Rows rows(input);
  const bool has_numbers = name.empty() && rows.skip_to_numbers(3);
  const bool is_cloud = !name.empty() || (has_numbers && rows.cells().size() == 3);
  for (const Format &format : formats)
    if (name.empty() && !format.extension.empty() && format.extension == input.extension() &&
        (!is_cloud || format.name == "swc"))
      return format;
  if (is_cloud)
    input.fail(rows.line(), "this is a point cloud, not a skeleton",
               "Give it as Skeleton/Point cloud, and leave Skeleton/File empty.");
  input.fail(rows.line(), "the format of this file is not recognized",
             "Name the columns of a table (id, parent, x, y, z, radius), or set Skeleton/Format "
             "to one of " +
                 listed(skeleton_formats()) + '.');
}
} // namespace

std::vector<std::string> skeleton_formats()
{
  std::vector<std::string> names;
  names.reserve(formats.size());
  for (const Format &format : formats)
    names.emplace_back(format.name);
  return names;
}

SkeletonFile parse_skeleton(Input input, const SkeletonOptions &options)
{
  check_format_name(input, options.format, skeleton_formats(), "Skeleton/Format");
  const std::string identified = decode_and_identify(input);
  const Format &format = find_format(input, options.format == "auto" ? identified : options.format);
  Draft draft(input, options);
  format.parse(draft);
  SkeletonFile file = finish(draft);
  file.format = format.name;
  return file;
}

SkeletonFile read_skeleton(const std::string &path, const SkeletonOptions &options)
{
  return parse_skeleton({path, read_bytes(path, options.limits), options.limits}, options);
}
} // namespace plant_diffusion
