#include "model/build/fallback.h"

#include <algorithm>
#include <array>
#include <optional>

namespace plant_diffusion::model
{
namespace
{
struct Level
{
  Style style;
  /// It is tried only for cells below this share of the target quality, or for any fault if unset.
  std::optional<double> share_of_target;
};

constexpr Level keeping_width(double max_tilt, double bend, double host_bend)
{
  return {{{max_tilt, 1}, bend, host_bend}, std::nullopt};
}

/// An upright base, and the widest bends.
constexpr Level narrowing(double factor, double share_of_target)
{
  return {{{0, factor}, 0.35, 0.15}, share_of_target};
}

/// Each level gives up more of the skeleton for better cells. The base stands up, from 50 degrees
/// off the wall's normal to none. It narrows only for poor cells, since even the first narrowing is
/// a neck, and a neck changes the flow.
constexpr std::array<Level, max_fallback_level + 1> levels{
    keeping_width(1.2, 0.75, 0.5), keeping_width(0.6, 0.6, 0.35), keeping_width(0.2, 0.45, 0.25),
    narrowing(0.9, 1), narrowing(0.65, 0.6)};
} // namespace

const Style &style_of(int level)
{
  return levels[std::max(level, 0)].style;
}

bool may_fall_back(int level, double quality, double target_quality)
{
  if (level == max_fallback_level)
    return false;
  const std::optional<double> &share = levels[level + 1].share_of_target;
  return !share || quality <= *share * target_quality;
}
} // namespace plant_diffusion::model
