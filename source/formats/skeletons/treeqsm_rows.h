#pragma once

#include "formats/draft/skeleton_draft.h"

#include <array>

namespace plant_diffusion::formats
{
/// The columns that all of TreeQSM's layouts begin with, as messages call them.
inline constexpr std::array<std::string_view, 10> treeqsm_column_names = {
    "the radius", "the length", "start x", "start y",    "start z",
    "axis x",     "axis y",     "axis z",  "the parent", "the extension"};

/// A row of TreeQSM's cylinder table.
struct TreeQsmRow
{
  std::array<double, treeqsm_column_names.size()> values{};
  std::optional<double> branch;
  std::size_t line = 1;
};

/// Adds a cylinder for each row. Their ids count the rows from 1.
void add_treeqsm_rows(SkeletonDraft &draft, const std::vector<TreeQsmRow> &rows);
} // namespace plant_diffusion::formats
