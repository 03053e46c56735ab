#include "formats/skeletons/parse_skeleton.h"
#include "base/text.h"
#include "formats/containers/decode_text.h"
#include "formats/containers/legacy_vtk.h"
#include "formats/containers/octave_text.h"
#include "formats/containers/signature.h"
#include "formats/draft/finish.h"
#include "formats/skeletons/skeleton_parsers.h"

#include <array>

namespace plant_diffusion::formats
{
namespace
{
struct Format
{
  std::string_view name;
  void (*parse)(SkeletonDraft &);
  /// Null where `decode_and_identify` knows all its files.
  bool (*recognizes)(const Input &);
  /// Decides when no format recognizes the content, so that the right parser names the fault.
  std::string_view extension;
};

/// In the order in which they are asked, from the most particular to the most general.
constexpr std::array<Format, 17> parsers = {{
    {"npz", parse_synthetic_trees, nullptr, ".npz"},
    {"ply", parse_ply_skeleton, nullptr, ".ply"},
    {"rsml", parse_rsml, nullptr, ".rsml"},
    {"treeqsm_mat", parse_treeqsm_mat, is_octave_text, ".mat"},
    {"vtp", parse_vtp, nullptr, ".vtp"},
    {"vtk", parse_legacy_vtk, is_legacy_vtk, ".vtk"},
    {"treegraph", parse_treegraph, is_json, ".json"},
    {"dgf", parse_dgf, is_dgf, ".dgf"},
    {"rootsys", parse_rootsys, is_rootsys, ""},
    {"mtg", parse_mtg, is_mtg, ".mtg"},
    {"bonn", parse_bonn_graph, is_bonn_graph, ""},
    {"obj", parse_obj, is_obj, ".obj"},
    {"raycloud", parse_trees_txt, is_trees_txt, ""},
    {"tomatowur", parse_tomato_wur, is_tomato_wur, ""},
    {"swc", parse_swc, is_swc, ".swc"},
    {"table", parse_table, is_table, ".csv"},
    {"treeqsm", parse_treeqsm_text, is_treeqsm_text, ""},
}};

/// What a text of no known format holds, and the line of that.
std::pair<std::string, std::size_t> what_is_seen(const Input &input)
{
  TextRows data(input), above(input);
  if (starts_with(trim(input.content), "<") || !data.skip_to_numbers(n_coordinates))
  {
    Lines lines(trim(input.content));
    lines.next();
    return {"it begins with " + in_quotes(lines.text), 1};
  }
  const std::string rows = "it has rows of " + std::to_string(data.cells().size()) + " values";
  std::string heading;
  std::size_t line = data.line();
  while (above.next() && above.line() < data.line())
    if (above.cells().size() >= n_coordinates)
    {
      heading = above.listed_cells();
      line = above.line();
    }
  return {heading.empty() ? rows + " and no heading, first " + data.listed_cells()
                          : rows + " below " + heading,
          line};
}

/// As `decode_and_identify`, to which legacy VTK is foreign since no cloud is read from it.
std::string decode(Input &input)
{
  if (!is_legacy_vtk(input))
    return decode_and_identify(input);
  if (!is_binary_legacy_vtk(input))
    input.content = decode_text(std::move(input.content), input.file);
  return "vtk";
}

const Format &find_format(const Input &input, const std::string &name)
{
  for (const Format &format : parsers)
    if (name.empty() ? format.recognizes && format.recognizes(input) : format.name == name)
      return format;

  TextRows rows(input);
  const bool has_numbers = name.empty() && rows.skip_to_numbers(n_coordinates);
  const bool is_cloud = !name.empty() || (has_numbers && rows.cells().size() == n_coordinates);
  for (const Format &format : parsers)
    if (name.empty() && !format.extension.empty() && format.extension == input.extension() &&
        (!is_cloud || format.name == "swc"))
      return format;
  if (is_cloud)
    input.fail(rows.line(), "this is a point cloud, not a skeleton",
               "Give it as Skeleton/Point cloud, and leave Skeleton/File empty.");
  const auto [seen, line] = what_is_seen(input);
  input.fail(line, "the format of this file is not recognized: " + seen,
             "Name the columns of a table (id, parent, x, y, z, radius), or set Skeleton/Format "
             "to one of " +
                 listed(skeleton_format_names()) + ". Give a scan as Skeleton/Point cloud.");
}
} // namespace

std::vector<std::string> skeleton_format_names()
{
  std::vector<std::string> names;
  names.reserve(parsers.size());
  for (const Format &format : parsers)
    names.emplace_back(format.name);
  return names;
}

SkeletonFile parse_skeleton(Input input, const SkeletonOptions &options)
{
  check_format_name(input, options.format, skeleton_format_names(), "Skeleton/Format");
  const std::string identified = decode(input);
  const Format &format = find_format(input, options.format == "auto" ? identified : options.format);
  SkeletonDraft draft(input, options);
  format.parse(draft);
  SkeletonFile file = finish(draft);
  file.format = format.name;
  return file;
}
} // namespace plant_diffusion::formats
