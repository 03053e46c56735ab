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

/// The physical tags of the rind and the pith in a Gmsh file.
enum class GmshVolumeTags
{
  /// 1 and 2, which two boundaries have too.
  shared,
  /// Tags that no boundary has, for readers that look a name up by the tag alone.
  distinct
};

enum class PlyFaces
{
  quadrilaterals,
  triangles
};

struct ExportOptions
{
  std::vector<ExportFormat> formats = {ExportFormat::vtu};
  GmshVersion gmsh_version = GmshVersion::v4_1;
  GmshVolumeTags gmsh_volume_tags = GmshVolumeTags::shared;
  PlyFaces ply_faces = PlyFaces::quadrilaterals;
  /// The point of the skeleton's space that is 0 in all formats but `vtu`, unless it is automatic.
  Vector3 origin = Vector3::Zero();
  bool has_automatic_origin = false;

  bool writes(ExportFormat format) const;
  /// Whether any of the formats takes the origin.
  bool is_movable() const;
};

/// The files that a format writes, such as "mesh.xdmf" and "mesh.h5".
std::vector<std::string> export_file_names(ExportFormat format);

/// Writes the formats into an existing folder and returns the names of the files. `msh`, `inp` and
/// `xdmf` hold the whole mesh while they are written. For `stage_of_node` see `write_mesh_vtu`.
std::vector<std::string> write_exports(const std::filesystem::path &folder, const PlantMesh &mesh,
                                       const ExportOptions &options,
                                       const std::vector<int> &stage_of_node = {});
} // namespace plant_diffusion
