#pragma once

#include "formats/read_table.h"
#include "parameters/parameter_table.h"

#include <string>
#include <vector>

namespace plant_diffusion::app
{
/// What a column of a sweep's table holds.
struct TableColumn
{
  /// As the table has it, but the names of rows, which have none, are headed "row".
  std::string heading;
  /// Null for a label.
  const ParameterTable::Entry *key = nullptr;
  /// Whether it is the label that names the cases.
  bool is_name = false;
};

/// Throws `InputError` for a heading that is nearly a key, stands twice or is missing.
std::vector<TableColumn> columns_of(const TableRow &header, const std::string &file,
                                    const ParameterTable &table);
} // namespace plant_diffusion::app
