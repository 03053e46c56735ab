#pragma once

#include <plant_diffusion/mesh/plant_mesh.h>

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace plant_diffusion
{
enum class ExportFormat
{
  vtu,
  msh,
  inp,
  xdmf,
  ply,
  splines
};

/// The words of `Output/Formats`.
std::vector<std::string> export_format_names();
/// The format of one of those words.
std::optional<ExportFormat> find_export_format(std::string_view name);

enum class GmshVersion
{
  v4_1,
  v2_2
};

struct ExportOptions
{
  std::vector<ExportFormat> formats = {ExportFormat::vtu};
  GmshVersion gmsh_version = GmshVersion::v4_1;
};

/// The files that a format writes, such as "mesh.xdmf" and "mesh.h5".
std::vector<std::string> export_file_names(ExportFormat format);

/// Writes the formats into an existing folder and returns the names of the files. `msh`, `inp` and
/// `xdmf` hold the whole mesh while they are written. For `stage_of_node` see `write_mesh_vtu`.
std::vector<std::string> write_exports(const std::filesystem::path &folder, const PlantMesh &mesh,
                                       const ExportOptions &options,
                                       const std::vector<int> &stage_of_node = {});
} // namespace plant_diffusion
