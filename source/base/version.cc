#include "base/version.h"

namespace plant_diffusion
{
std::string version()
{
  return "plant_diffusion " PLANT_DIFFUSION_VERSION;
}
} // namespace plant_diffusion
