#pragma once

#include "physics/physics.h"

#include <memory>

namespace plant_diffusion::diffusion
{
/// Steady diffusion, -div(D grad c) = source, with the keys of the subsection "Diffusion".
std::unique_ptr<Physics> make_physics();
} // namespace plant_diffusion::diffusion
