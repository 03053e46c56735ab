#include "output/report/places.h"

#include <utility>

namespace plant_diffusion::html
{
std::string Places::button_cell(Group group)
{
  const auto button = [&](const std::string &action, const char *text)
  {
    return "<button hidden data-" + action + "=\"" + std::to_string(all.size()) + "\">" + text +
           "</button>";
  };
  const std::string buttons = group.positions.size() > 1
                                  ? button("mark", "Show all") + button("visit", "One by one")
                                  : button("visit", "Show");
  all.push_back(std::move(group));
  return "<td class=\"buttons\">" + buttons + "</td>";
}
} // namespace plant_diffusion::html
