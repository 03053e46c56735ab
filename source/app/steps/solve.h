#pragma once

#include "app/results/summary.h"
#include "app/settings/settings.h"

namespace plant_diffusion::app
{
/// Solves each chosen physics, and adds its times to `seconds`. After one that does not converge
/// it stops, and returns only the figures and the failure. Collective.
Results solve(const PlantMesh &mesh, const Settings &settings, const Team &team, Log &log,
              Seconds &seconds);
} // namespace plant_diffusion::app
