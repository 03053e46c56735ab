#pragma once

#include "app/settings/settings.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
struct Case
{
  /// The name of its folder, made from its values.
  std::string name;
  /// What it sets beyond the assignments that all cases share.
  std::vector<Assignment> assignments;
  /// Its row's cells in the table's columns that are no keys, one for each of those.
  std::vector<std::string> labels = {};
  /// Its cell in the column "Name".
  std::string title = {};
  /// Nothing without a table.
  std::optional<Place> row = {};
};

struct CaseList
{
  std::vector<Case> cases;
  std::vector<std::string> label_headings, warnings;
};

/// Every combination of the alternatives, for each row of the sweep's table if it has one. A cell
/// of the table overrides the parameter file but not the command line. Throws `InputError`.
CaseList make_cases(const std::vector<Assignment> &with_alternatives,
                    const std::vector<Assignment> &from_command_line, const SweepSettings &options,
                    const ParameterTable &table);
} // namespace plant_diffusion::app
