#include "physics/diffusion/diffusion.h"

#include "physics/diffusion/problem.h"

#include <algorithm>
#include <array>

namespace plant_diffusion::diffusion
{
namespace
{
class Diffusion : public Physics
{
public:
  void declare_keys(ParameterTable &table) override { diffusion::declare_keys(table, settings); }

  void check(const KeyPlaces &places) const override
  {
    const Coefficients parsed(settings, places);
  }

  Results solve(const PhysicsContext &context) const override
  {
    return Problem(settings, context).run();
  }

  std::vector<SweepColumn> sweep_columns() const override
  {
    return {{"iterations", "solver.iterations"},
            {"root_flux", "flux.root"},
            {"leaf_flux", "flux.leaves"},
            {"wall_flux", "flux.wall"},
            {"source", "flux.source"},
            {"min_concentration", "solver.min_concentration"},
            {"max_concentration", "solver.max_concentration"}};
  }

  /// Release 0.1 solved degree 2 on straight cells, let a stout twig take the order of its axis,
  /// and chose the cells to refine by another estimator.
  int revision(const fem::Options &options) const override
  {
    const bool is_adaptive = options.domain.n_adaptive_refinements > 0;
    return settings.degree > 1 || mentions("order") || is_adaptive ? 1 : 0;
  }

private:
  bool mentions(const std::string &variable) const
  {
    const std::array texts{settings.diffusivity,   settings.source,       settings.root.value,
                           settings.root.flux,     settings.leaves.value, settings.leaves.flux,
                           settings.wall_transfer, settings.wall_ambient};
    return std::any_of(texts.begin(), texts.end(),
                       [&variable](const std::string &text)
                       { return text.find(variable) != std::string::npos; });
  }

  Settings settings;
};
} // namespace

std::unique_ptr<Physics> make_physics()
{
  return std::make_unique<Diffusion>();
}
} // namespace plant_diffusion::diffusion
