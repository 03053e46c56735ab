#include "model/build/fallback.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
struct Level
{
  Style style;
  /// It is tried only for cells below this share of the target quality.
  double share_of_target;
};

/// Each level gives up more of the skeleton for better cells. The base stands up, from 50 degrees
/// off the wall's normal to none. It narrows only for poor cells, since a neck changes the flow.
constexpr std::array<Level, max_fallback_level + 1> levels{{{{{1.2, 1}, 0.75, 0.5}, HUGE_VAL},
                                                            {{{0.6, 1}, 0.6, 0.35}, HUGE_VAL},
                                                            {{{0.2, 1}, 0.45, 0.25}, HUGE_VAL},
                                                            {{{0, 0.9}, 0.35, 0.15}, 1},
                                                            {{{0, 0.65}, 0.35, 0.15}, 0.6}}};
} // namespace

const Style &style_of(int level)
{
  return levels[std::max(level, 0)].style;
}

bool may_fall_back(int level, double share_of_target)
{
  return level < max_fallback_level && share_of_target < levels[level + 1].share_of_target;
}
} // namespace plant_diffusion::model
