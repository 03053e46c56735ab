#include "physics/diffusion/settings.h"

#include "fem/options.h"
#include "parameters/key_binder.h"

namespace plant_diffusion::diffusion
{
void declare_keys(ParameterTable &table, Settings &settings)
{
  const KeyBinder keys(table, "Diffusion");
  const std::vector<std::pair<const char *, EndCondition>> conditions{
      {"value", EndCondition::value}, {"flux", EndCondition::flux}};
  keys.whole("Polynomial degree", settings.degree, 1, fem::max_degree,
             "The degree of the finite elements. From 2 on the cells are curved.");
  keys.expression("Diffusivity", settings.diffusivity,
                  "D in -div(D grad c) = source, which must be positive. Expressions may use x, y, "
                  "z, radius, order, material, pith, rind and pi.");
  keys.expression("Source", settings.source, "What is produced per volume.");
  keys.choice("Root condition", settings.root.condition, conditions,
              "What is prescribed on the root section.");
  keys.expression("Root value", settings.root.value, "The concentration on the root section.");
  keys.expression("Root flux", settings.root.flux, "The inward flux density on the root section.");
  keys.choice("Leaf condition", settings.leaves.condition, conditions,
              "What is prescribed on the tips.");
  keys.expression("Leaf value", settings.leaves.value, "The concentration on the tips.");
  keys.expression("Leaf flux", settings.leaves.flux,
                  "The outward flux density, -D grad c . n, on the tips.");
  keys.expression("Wall transfer coefficient", settings.wall_transfer,
                  "h in -D grad c . n = h (c - ambient) on the outer wall; not negative.");
  keys.expression("Wall ambient value", settings.wall_ambient, "The ambient value in that law.");
}
} // namespace plant_diffusion::diffusion
