#include "formats/containers/lines.h"

#include <algorithm>

namespace plant_diffusion::formats
{
bool Lines::next()
{
  if (rest.empty())
    return false;
  text = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(text.size() + 1, rest.size()));
  ++number;
  return true;
}
} // namespace plant_diffusion::formats
