#pragma once

#include "app/settings/settings.h"
#include "fidelity/fidelity.h"

#include <vector>

namespace plant_diffusion::app
{
/// Radii in too small a unit bury a plant in itself, and what is left meshes perfectly. Throws
/// `InputError` if the mesh has lost most of the skeleton's length.
void check_loss(const Skeleton &skeleton, const std::vector<Repair> &repairs,
                const fidelity::Fidelity &fidelity, const Settings &settings);
} // namespace plant_diffusion::app
