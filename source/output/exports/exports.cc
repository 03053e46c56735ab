#include "output/exports/exports.h"

#include "base/escape.h"
#include "output/exports/abaqus.h"
#include "output/exports/gmsh.h"
#include "output/exports/origin.h"
#include "output/exports/ply.h"
#include "output/exports/splines.h"
#include "output/exports/xdmf.h"
#include "output/mesh_files.h"

#include <set>

namespace plant_diffusion
{
namespace
{
/// In the order of `ExportFormat`.
constexpr std::array<std::string_view, 6> format_names{"vtu",  "msh", "inp",
                                                       "xdmf", "ply", "splines"};

std::string title_of(const PlantMesh &mesh)
{
  // Some readers of PLY and Abaqus files keep only 256 bytes of a line.
  constexpr std::size_t max_name_bytes = 64;
  const std::string name = std::filesystem::path(mesh.skeleton().source).filename().string();
  return "plant_diffusion mesh of " + single_line(name.substr(0, max_name_bytes));
}
} // namespace

bool ExportOptions::writes(ExportFormat format) const
{
  return std::count(formats.begin(), formats.end(), format) > 0;
}

bool ExportOptions::is_movable() const
{
  return std::any_of(formats.begin(), formats.end(),
                     [](ExportFormat format) { return format != ExportFormat::vtu; });
}

std::vector<std::string> export_format_names()
{
  return {format_names.begin(), format_names.end()};
}

std::optional<ExportFormat> find_export_format(std::string_view name)
{
  for (std::size_t f = 0; f < format_names.size(); ++f)
    if (format_names[f] == name)
      return static_cast<ExportFormat>(f);
  return std::nullopt;
}

std::vector<std::string> export_file_names(ExportFormat format)
{
  if (format == ExportFormat::xdmf)
    return {"mesh.xdmf", "mesh_boundary.xdmf", "mesh.h5", "mesh_boundary.h5"};
  if (format == ExportFormat::splines)
    return {"mesh.splines.json"};
  return {"mesh." + std::string(format_names[static_cast<std::size_t>(format)])};
}

std::vector<std::string> write_exports(const std::filesystem::path &folder, const PlantMesh &mesh,
                                       const ExportOptions &options,
                                       const std::vector<int> &stage_of_node)
{
  const Vector3 origin = export_origin(mesh.skeleton(), options);
  exports::WholeMesh evaluated;
  const auto whole = [&]() -> const exports::WholeMesh &
  {
    if (evaluated.cells.empty())
    {
      static_cast<MeshPiece &>(evaluated) = mesh.evaluate();
      evaluated.faces = boundary_faces(evaluated);
      evaluated.origin = origin;
      for (MeshVertex &vertex : evaluated.vertices)
        vertex.position -= origin;
    }
    return evaluated;
  };

  std::vector<std::string> written;
  for (const ExportFormat format : std::set(options.formats.begin(), options.formats.end()))
  {
    const std::vector<std::string> names = export_file_names(format);
    const std::filesystem::path path = folder / names.front();
    switch (format)
    {
    case ExportFormat::vtu:
      write_mesh_vtu(path, mesh, stage_of_node);
      break;
    case ExportFormat::msh:
      exports::write_gmsh(path, whole(), options.gmsh_version, options.gmsh_volume_tags);
      break;
    case ExportFormat::inp:
      exports::write_abaqus(path, whole(), title_of(mesh));
      break;
    case ExportFormat::xdmf:
      exports::write_xdmf(folder, whole());
      break;
    case ExportFormat::ply:
      exports::write_ply(path, boundary_surface(mesh), origin, options.ply_faces, title_of(mesh));
      break;
    case ExportFormat::splines:
      exports::write_splines(path, mesh, origin);
      break;
    }
    written.insert(written.end(), names.begin(), names.end());
  }
  return written;
}
} // namespace plant_diffusion
