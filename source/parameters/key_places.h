#pragma once

#include <plant_diffusion/base/error.h>
#include <plant_diffusion/model/mesh_options.h>

#include <map>
#include <string>

namespace plant_diffusion
{
/// Where the user set each key, so that a fault of a setting names its line whenever it shows.
struct KeyPlaces
{
  /// By key, such as "Mesh/Refinements".
  std::map<std::string, Place> of_key;
  /// For the keys that have their defaults.
  Place otherwise;

  InputError error(const OptionFault &fault) const
  {
    const auto found = of_key.find(fault.key);
    const bool names_key = fault.cause.find(fault.key) != std::string::npos;
    return {found == of_key.end() ? otherwise : found->second,
            names_key ? fault.cause : fault.key + ": " + fault.cause, fault.remedy};
  }
};
} // namespace plant_diffusion
