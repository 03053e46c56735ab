#include "physics/diffusion/statement.h"

namespace plant_diffusion::diffusion
{
namespace
{
/// A setting that is a number has its one spelling.
bool is_zero(const std::string &expression)
{
  return expression == "0";
}

std::string condition_of(const Settings::End &end, const std::string &direction)
{
  if (end.condition == EndCondition::value)
    return "c = " + end.value + '.';
  return is_zero(end.flux) ? "nothing flows."
                           : "a flux of " + end.flux + " per area flows " + direction + '.';
}

UnusedKey unused_key_of(const Settings::End &end, const std::string &name)
{
  const bool has_value = end.condition == EndCondition::value;
  return {"Diffusion/" + name + (has_value ? " flux" : " value"),
          "Diffusion/" + name + " condition is " + (has_value ? "value" : "flux")};
}
} // namespace

std::vector<std::string> statement_of(const Settings &settings)
{
  return {"Steady diffusion, -div(D grad c) = " + settings.source +
              " with D = " + settings.diffusivity + ", by elements of degree " +
              std::to_string(settings.degree) + '.',
          "At the root " + condition_of(settings.root, "in"),
          "At the tips " + condition_of(settings.leaves, "out"),
          is_zero(settings.wall_transfer)
              ? "The outer wall is sealed."
              : "The outer wall loses h (c - ambient) per area, with h = " +
                    settings.wall_transfer + " and ambient = " + settings.wall_ambient + '.'};
}

std::vector<UnusedKey> unused_keys_of(const Settings &settings)
{
  std::vector<UnusedKey> unused{unused_key_of(settings.root, "Root"),
                                unused_key_of(settings.leaves, "Leaf")};
  if (is_zero(settings.wall_transfer))
    unused.push_back({"Diffusion/Wall ambient value", "Diffusion/Wall transfer coefficient is 0"});
  return unused;
}
} // namespace plant_diffusion::diffusion
