#include "app/steps/export_mesh.h"

namespace plant_diffusion::app
{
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
  log.step("export", watch.seconds(), joined(names, ", "));
}
} // namespace plant_diffusion::app
