#pragma once

#include "app/results/summary.h"
#include "app/steps/read_plant.h"
#include "mesh/poor_cells.h"
#include "output/report/run_report.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// Each rank proves its own share, and all get the report of the whole. Only the leader gets
/// the poor cells.
QualityReport assess_together(const PlantMesh &mesh, const Team &team, mesh::PoorCells &poor);

/// Names the skeleton nodes near the invalid cells.
InputError invalid_mesh_error(const PlantMesh &mesh, const QualityReport &quality,
                              const std::string &where_to_look);

/// Those of the reader and of the mesher, which it counts in the log. Throws `InputError` if the
/// settings allow none.
std::vector<Repair> list_repairs(const PlantInput &input, const PlantMesh &mesh,
                                 const Settings &settings, Log &log);

/// Where parts of the plant pass through each other and were left so. It warns of them.
std::vector<Repair> list_overlaps(const PlantMesh &mesh, Log &log);

/// For the log.
std::string describe_size(const PlantMesh &mesh, std::size_t n_junctions);
std::string describe_quality(const QualityReport &quality);

/// What the summary keeps of these findings.
MeshFigures mesh_figures(const PlantInput &input, const PlantMesh &mesh, const RunReport &report,
                         const Settings &settings);
} // namespace plant_diffusion::app
