#pragma once

#include <plant_diffusion/mesh/quality.h>

#include <string>

namespace plant_diffusion::html
{
/// The cells by scaled Jacobian, as SVG. The scale is logarithmic, since the few poor cells matter
/// most.
std::string histogram(const QualityReport &quality);
} // namespace plant_diffusion::html
