#pragma once

#include "physics/physics.h"

#include <memory>
#include <string>
#include <vector>

namespace plant_diffusion
{
struct RegisteredPhysics
{
  std::string name;
  /// The words of Physics/Problems that ask for it.
  std::vector<std::string> problems;
  std::shared_ptr<Physics> physics;
};

/// A new object, with its keys at their defaults, for each line of registered.inc.
std::vector<RegisteredPhysics> make_registered_physics();
} // namespace plant_diffusion
