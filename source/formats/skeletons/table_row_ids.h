#pragma once

#include "formats/draft/cylinders.h"

namespace plant_diffusion::formats
{
/// Finds the ids in a table without a column for them, and returns what its parents hold. The
/// cylinders come numbered from 1, and `row_names` has the number, if any, that R or pandas wrote
/// before each.
Parents find_row_ids(std::vector<Cylinder> &cylinders,
                     const std::vector<std::optional<double>> &row_names);
} // namespace plant_diffusion::formats
