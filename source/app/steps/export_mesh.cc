#include "app/steps/export_mesh.h"

#include "output/exports/origin.h"
#include "output/exports/precision.h"

#include <algorithm>

namespace plant_diffusion::app
{
namespace
{
bool writes(const ExportOptions &options, ExportFormat format)
{
  return std::count(options.formats.begin(), options.formats.end(), format) > 0;
}

/// Whether any of the formats takes the origin.
bool is_movable(const ExportOptions &options)
{
  return std::any_of(options.formats.begin(), options.formats.end(),
                     [](ExportFormat format) { return format != ExportFormat::vtu; });
}

/// A reader that loses digits far from 0.
struct FragileReader
{
  ExportFormat format;
  bool (*copes)(const PlantMesh &, const Vector3 &origin);
  const char *fault;
  /// For plants that reach so far from their roots that the automatic origin does not help.
  const char *last_remedy;
};

const std::array<FragileReader, 2> fragile_readers{
    {{ExportFormat::msh, keeps_volumes_in_deal_ii,
      "mesh.msh lies so far from 0, for the size of its cells, that deal.II's GridIn may refuse it",
      "Export one plant at a time, with Skeleton/Plant and Output/Origin = automatic, or make the "
      "triangulation with this program's library"},
     {ExportFormat::ply, keeps_surface_in_single_precision,
      "mesh.ply lies so far from 0, for the size of its faces, that VTK and ParaView distort it, "
      "since they read it in single precision",
      "Add vtu to Output/Formats, and open mesh.vtu in them"}}};

void warn_of_lost_digits(const PlantMesh &mesh, const ExportOptions &options, Log &log)
{
  const Skeleton &skeleton = mesh.skeleton();
  for (const FragileReader &reader : fragile_readers)
    if (writes(options, reader.format) && !reader.copes(mesh, export_origin(skeleton, options)))
      log.warning(std::string(reader.fault) + ". " +
                  (reader.copes(mesh, automatic_origin(skeleton)) ? "Set Output/Origin = automatic"
                                                                  : reader.last_remedy));
}

void warn_of_idle_settings(const ExportOptions &options, Log &log)
{
  const bool has_given_origin = options.origin != Vector3::Zero();
  if ((options.has_automatic_origin || has_given_origin) && !is_movable(options))
    log.warning("Output/Origin has no effect, since it moves no vtu file and Output/Formats lists "
                "no other");
  else if (options.has_automatic_origin && has_given_origin)
    log.warning("Output/Origin x, y and z have no effect, since Output/Origin is automatic");
  if (options.gmsh_volume_tags != GmshVolumeTags::shared && !writes(options, ExportFormat::msh))
    log.warning("Output/Gmsh volume tags has no effect, since Output/Formats does not list msh");
  if (options.ply_faces != PlyFaces::quadrilaterals && !writes(options, ExportFormat::ply))
    log.warning("Output/PLY faces has no effect, since Output/Formats does not list ply");
}
} // namespace

void export_mesh(const std::filesystem::path &folder, const PlantMesh &mesh,
                 const std::vector<int> &stage_of_node, bool mesh_only, const Settings &settings,
                 Summary &summary, Log &log)
{
  const Stopwatch watch;
  ExportOptions options = settings.output.exports;
  warn_of_idle_settings(options, log);
  // An invalid mesh is for looking at, and must not find its way into another solver.
  if (summary.status == Status::invalid_mesh)
    options.formats = {ExportFormat::vtu};
  else if (mesh_only || settings.n_stages > 0)
    options.formats.push_back(ExportFormat::vtu);
  if (options.formats.empty())
    return;
  const std::vector<std::string> names = write_exports(folder, mesh, options, stage_of_node);
  summary.export_origin = Vector3::Zero();
  if (is_movable(options))
    summary.export_origin = export_origin(mesh.skeleton(), options);
  warn_of_lost_digits(mesh, options, log);
  log.step("export", watch.seconds(), joined(names, ", "));
}
} // namespace plant_diffusion::app
