#include "base/place.h"

namespace plant_diffusion
{
InputError::InputError(const Place &place, const std::string &cause, const std::string &remedy)
    : std::runtime_error(to_string(place) + ": error: " + cause + "\n  " + remedy), place(place),
      cause(cause), remedy(remedy)
{
}
} // namespace plant_diffusion
