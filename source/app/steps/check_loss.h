#pragma once

#include "app/settings/settings.h"
#include "fidelity/fidelity.h"
#include "runtime/log.h"

#include <vector>

namespace plant_diffusion::app
{
/// Radii in too small a unit bury a plant in itself, and what is left meshes perfectly. Throws
/// `InputError` if the mesh has lost most of the skeleton's length, and warns of a mere disc.
void check_loss(const Skeleton &skeleton, const std::vector<Repair> &repairs,
                const fidelity::Fidelity &fidelity, const Settings &settings, Log &log);
} // namespace plant_diffusion::app
