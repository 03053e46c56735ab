#include "physics/registry.h"

namespace plant_diffusion
{
// The list is read twice, to declare and to call, so that a physics needs no #include here.
#define PHYSICS(name, ...)                                                                         \
  namespace name                                                                                   \
  {                                                                                                \
  std::unique_ptr<Physics> make_physics();                                                         \
  }
#include "physics/registered.inc"
#undef PHYSICS

std::vector<RegisteredPhysics> make_registered_physics()
{
  std::vector<RegisteredPhysics> all;
#define PHYSICS(name, ...) all.push_back({#name, {__VA_ARGS__}, name::make_physics()});
#include "physics/registered.inc"
#undef PHYSICS
  return all;
}
} // namespace plant_diffusion
