#pragma once

#include "formats/containers/mat_file.h"

namespace plant_diffusion::formats
{
/// Whether this is what Octave's `save` writes by default.
bool is_octave_text(const Input &input);

/// Its variables, with their numbers.
std::vector<MatValue> read_octave_text(const Input &input);
} // namespace plant_diffusion::formats
