#pragma once

#include "parameters/parameter_file.h"

#include <optional>
#include <string>

namespace plant_diffusion
{
/// Reads the JSON or XML that `dealii::ParameterHandler` prints, long or short. Its `text` is the
/// same in statements. Returns nothing for a file of another kind. Throws `InputError`.
std::optional<ParameterFile> read_parameter_tree(const std::string &path, const std::string &text);
} // namespace plant_diffusion
