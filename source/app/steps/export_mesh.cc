#include "app/steps/export_mesh.h"

#include "output/exports/origin.h"
#include "output/exports/precision.h"

#include <array>

namespace plant_diffusion::app
{
namespace
{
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
      "Export one plant at a time, with Skeleton/Plant and Output/Export origin = automatic, or "
      "make the triangulation with this program's library"},
     {ExportFormat::ply, keeps_surface_in_single_precision,
      "mesh.ply lies so far from 0, for the size of its faces, that VTK and ParaView distort it, "
      "since they read it in single precision",
      "Add vtu to Output/Formats, and open mesh.vtu in them"}}};

void warn_of_lost_digits(const PlantMesh &mesh, const ExportOptions &options, Log &log)
{
  const Skeleton &skeleton = mesh.skeleton();
  for (const FragileReader &reader : fragile_readers)
    if (options.writes(reader.format) && !reader.copes(mesh, export_origin(skeleton, options)))
      log.warning(std::string(reader.fault) + ". " +
                  (reader.copes(mesh, automatic_origin(skeleton))
                       ? "Set Output/Export origin = automatic"
                       : reader.last_remedy));
}
} // namespace

void export_mesh(const std::filesystem::path &folder, const PlantMesh &mesh,
                 const std::vector<int> &stage_of_node, bool mesh_only, const Settings &settings,
                 Summary &summary, Log &log)
{
  const Stopwatch watch;
  ExportOptions options = settings.output.exports;
  // An invalid mesh is for looking at, and must not find its way into another solver.
  if (summary.status == Status::invalid_mesh)
    options.formats = {ExportFormat::vtu};
  else if (mesh_only || settings.n_stages > 0)
    options.formats.push_back(ExportFormat::vtu);
  if (options.formats.empty())
    return;
  const std::vector<std::string> names = write_exports(folder, mesh, options, stage_of_node);
  summary.export_origin = Vector3::Zero();
  if (options.is_movable())
    summary.export_origin = export_origin(mesh.skeleton(), options);
  warn_of_lost_digits(mesh, options, log);
  log.step("export", watch.seconds(), joined(names, ", "));
}
} // namespace plant_diffusion::app
