#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace plant_diffusion::formats
{
/// A column's name and its unit, which stands in brackets, or at the end if it is a known one:
/// "radius (mm)", "radius_mm", "Radius.mm.". The unit is empty if there is none.
std::pair<std::string_view, std::string_view> split_unit(std::string_view name);

/// The size of a unit of length in metres; nothing for any other, such as a pixel.
std::optional<double> unit_in_metres(std::string_view unit);

/// Whether both are given, and are not two names for one unit.
bool units_differ(std::string_view a, std::string_view b);
} // namespace plant_diffusion::formats
