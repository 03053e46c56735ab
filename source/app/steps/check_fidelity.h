#pragma once

#include "fidelity/fidelity.h"
#include "mesh/poor_cells.h"
#include "runtime/log.h"

namespace plant_diffusion::app
{
/// Measures a valid mesh against its skeleton, and adds the poor cells to the findings. It logs the
/// figures, and a warning for each kind of finding.
fidelity::Fidelity check_fidelity(const PlantMesh &mesh, const mesh::PoorCells &poor, Log &log);
} // namespace plant_diffusion::app
