#pragma once

#include "formats/laterals.h"

#include <array>

namespace plant_diffusion
{
/// A row of TreeQSM's cylinder table.
struct TreeQsmRow
{
  /// Radius, length, start, axis, parent and extension.
  std::array<double, 10> values{};
  std::optional<double> branch;
  std::size_t line = 1;
};

void add_treeqsm_rows(Draft &draft, const std::vector<TreeQsmRow> &rows);

/// Fails unless the sizes within a MATLAB file of version 5 to 7 agree and keep to the limits.
/// matio trusts them, and returns zeros for data that are cut off.
void check_mat_sizes(const Input &input);
} // namespace plant_diffusion
