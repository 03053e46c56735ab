#pragma once

#include <deal.II/lac/la_parallel_vector.h>

namespace plant_diffusion::fem
{
/// A rank's own values followed by its ghosts, in one array.
using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
} // namespace plant_diffusion::fem
