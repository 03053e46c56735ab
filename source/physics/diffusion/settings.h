#pragma once

#include "parameters/parameter_table.h"

#include <string>

namespace plant_diffusion::diffusion
{
/// What is prescribed on the root sections or on the tips.
enum class EndCondition
{
  value,
  flux
};

/// The subsection "Diffusion"; `declare_keys` gives the meaning of each member. The strings are
/// expressions. The defaults are the paper's problem.
struct Settings
{
  struct End
  {
    EndCondition condition;
    std::string value, flux;
  };

  int degree = 1;
  std::string diffusivity = "1", source = "0";
  End root = {EndCondition::value, "1", "0"};
  End leaves = {EndCondition::flux, "0", "100"};
  std::string wall_transfer = "0", wall_ambient = "0";
};

void declare_keys(ParameterTable &table, Settings &settings);
} // namespace plant_diffusion::diffusion
