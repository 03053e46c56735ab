#include "model/build/fallback.h"

#include <algorithm>
#include <array>

namespace plant_diffusion::model
{
namespace
{
/// Each level gives up more of the skeleton for better cells. The base stands up, from 50 degrees
/// off the wall's normal to none. It narrows only at the last, since a neck changes the flow.
const std::array<Style, max_fallback_level + 1> styles{{{{1.2, 1}, 0.75, 0.5},
                                                        {{0.6, 1}, 0.6, 0.35},
                                                        {{0.2, 1}, 0.45, 0.25},
                                                        {{0, 0.75}, 0.35, 0.15}}};
} // namespace

const Style &style_of(int level)
{
  return styles[std::max(level, 0)];
}
} // namespace plant_diffusion::model
