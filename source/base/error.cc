#include <plant_diffusion/base/error.h>

namespace plant_diffusion
{
InputError::InputError(const Place &place, const std::string &cause, const std::string &remedy)
    : std::runtime_error(place.file + ':' + std::to_string(place.line) + ": error: " + cause +
                         "\n  " + remedy),
      place(place), cause(cause), remedy(remedy)
{
}
} // namespace plant_diffusion
