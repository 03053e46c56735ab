#include "formats/containers/units.h"
#include "base/text.h"

#include <algorithm>
#include <array>

namespace plant_diffusion::formats
{
namespace
{
struct Unit
{
  std::string_view name;
  /// 0 for those of an image.
  double metres;
};

// Micro is written with the micro sign and with the Greek letter.
constexpr std::array<Unit, 22> units = {{
    {"m", 1},
    {"meter", 1},
    {"metre", 1},
    {"dm", 0.1},
    {"cm", 0.01},
    {"centimeter", 0.01},
    {"centimetre", 0.01},
    {"mm", 1e-3},
    {"millimeter", 1e-3},
    {"millimetre", 1e-3},
    {"um", 1e-6},
    {"\xC2\xB5m", 1e-6},
    {"\xCE\xBCm", 1e-6},
    {"micron", 1e-6},
    {"nm", 1e-9},
    {"in", 0.0254},
    {"inch", 0.0254},
    {"ft", 0.3048},
    {"px", 0},
    {"pixel", 0},
    {"vox", 0},
    {"voxel", 0},
}};

const Unit *find_unit(std::string_view text)
{
  std::string name = to_lower(text);
  // "meters" is a plural, and "ms" is not.
  constexpr std::size_t longest_symbol = 3;
  if (name.size() > longest_symbol && name.back() == 's')
    name.pop_back();
  const auto found =
      std::find_if(units.begin(), units.end(), [&](const Unit &unit) { return unit.name == name; });
  return found == units.end() ? nullptr : &*found;
}
} // namespace

std::pair<std::string_view, std::string_view> split_unit(std::string_view name)
{
  constexpr std::size_t npos = std::string_view::npos;
  if (const std::size_t open = name.find_first_of("(["); open != npos)
  {
    const std::string_view rest = name.substr(open + 1);
    return {name.substr(0, open), trim(rest.substr(0, rest.find_first_of(")]")))};
  }
  constexpr std::string_view separators = "_.- /";
  const std::string_view words = name.substr(0, name.find_last_not_of(separators) + 1);
  const std::size_t last = words.find_last_of(separators);
  // Outside brackets, "in" is more often "inner" or "inflow" than the inch.
  if (last == npos || !find_unit(words.substr(last + 1)) ||
      to_lower(words.substr(last + 1)) == "in")
    return {name, {}};
  return {words.substr(0, last), words.substr(last + 1)};
}

std::optional<double> unit_in_metres(std::string_view unit)
{
  const Unit *found = find_unit(unit);
  return found && found->metres > 0 ? std::optional(found->metres) : std::nullopt;
}

bool units_differ(std::string_view a, std::string_view b)
{
  if (a.empty() || b.empty())
    return false;
  const Unit *first = find_unit(a), *second = find_unit(b);
  return first && second ? first->metres != second->metres : to_lower(a) != to_lower(b);
}
} // namespace plant_diffusion::formats
