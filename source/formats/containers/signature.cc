#include "formats/containers/signature.h"
#include "base/text.h"
#include "formats/containers/decode_text.h"
#include "formats/containers/numpy_file.h"

#include <algorithm>
#include <array>

namespace plant_diffusion::formats
{
namespace
{
using namespace std::string_view_literals;

bool holds(std::string_view text, std::string_view part)
{
  return text.find(part) != std::string_view::npos;
}

void refuse_foreign_files(const Input &input)
{
  const char *const unpack = "Unpack it, and give the file inside.";
  const char *const save_as_csv = "Save the table as CSV.";
  struct Foreign
  {
    std::string_view start;
    const char *kind, *remedy;
  };
  const std::array<Foreign, 8> kinds = {{
      {"\x1F\x8B", "a gzip archive", unpack},
      {"\xFD\x37zXZ", "an xz archive", unpack},
      {"7z\xBC\xAF", "a 7z archive", unpack},
      {"\xD0\xCF\x11\xE0", "an Excel workbook", save_as_csv},
      {"ASTM-E57", "an E57 scan", "Export it as LAS, PLY or XYZ."},
      {"Octave-1-", "Octave's own binary format", "Save it with Octave's -v7."},
      {"# vtk DataFile", "a legacy VTK file", "Export its points as LAS, PLY or XYZ."},
      {"version https://git-lfs", "a Git LFS pointer, not the file itself", "Run git lfs pull."},
  }};
  for (const Foreign &foreign : kinds)
    if (starts_with(input.content, foreign.start))
      input.fail(1, std::string("this is ") + foreign.kind, foreign.remedy);
  if (starts_with(input.content, "PK\3\4") &&
      (input.extension() == ".xlsx" || input.extension() == ".ods"))
    input.fail(1, "this is a spreadsheet's workbook", save_as_csv);
}

std::string identify(std::string_view content)
{
  if (starts_with(content, "LASF"))
    return "las";
  if (starts_with(content, "PK\3\4") || is_npy(content))
    return "npz";
  // "MATLAB 5.0 MAT-file", with room for a longer version.
  constexpr std::size_t mat_title_size = 20;
  if (starts_with(content, "MATLAB ") && holds(content.substr(0, mat_title_size), "MAT-file"))
    return "treeqsm_mat";
  const std::string head = '\n' + to_lower(trim(content.substr(0, max_header_size)));
  if (starts_with(head, "\nply") && holds(head, "\nformat"))
    return "ply";
  if (starts_with(head, "\n# .pcd") ||
      (holds(head, "\nfields ") && (starts_with(head, "\nversion ") || holds(head, "\ndata "))))
    return "pcd";
  if (starts_with(head, "\n<") && holds(head, "<vtkfile"))
    return "vtp";
  if (starts_with(head, "\n<") && holds(head, "<rsml"))
    return "rsml";
  return "";
}

bool is_binary(const std::string &format, std::string_view content)
{
  if (format == "vtp")
    return holds(content, "<AppendedData");
  if (format == "ply" || format == "pcd")
  {
    const std::string head = to_lower(content.substr(0, max_header_size));
    return holds(head, format == "ply" ? "\nformat binary"sv : "\ndata binary"sv);
  }
  return !format.empty() && format != "rsml";
}
} // namespace

std::string decode_and_identify(Input &input)
{
  refuse_foreign_files(input);
  if (std::string format = identify(input.content); is_binary(format, input.content))
    return format;
  input.content = decode_text(std::move(input.content), input.file);
  if (trim(input.content).empty())
    input.fail(1, "the file is empty", "Check the path, or export the file again.");
  return identify(input.content);
}

void check_format_name(const Input &input, const std::string &format,
                       const std::vector<std::string> &names, const std::string &setting)
{
  if (format != "auto" && std::find(names.begin(), names.end(), format) == names.end())
    input.fail(1, "there is no format " + in_quotes(format),
               "Set " + setting + " to one of auto, " + listed(names) + '.');
}

std::string listed(const std::vector<std::string> &names)
{
  std::string list;
  for (const std::string &name : names)
    list += (list.empty() ? "" : ", ") + name;
  return list;
}
} // namespace plant_diffusion::formats
