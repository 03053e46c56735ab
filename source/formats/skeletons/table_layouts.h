#pragma once

#include "formats/draft/cylinders.h"

#include <array>

namespace plant_diffusion::formats
{
/// What a column of a table stands for.
enum class Role
{
  id,
  parent,
  radius,
  diameter,
  start_diameter,
  length,
  extension,
  branch,
  order,
  position,
  parent_branch,
  /// Rows that agree in these two are of one plant.
  plant,
  scene,
  // These take three columns, for x, y and z.
  point,
  start,
  end,
  axis,
  n_roles
};

/// How a producer's table differs from the general one. Names are as `column_key` gives them,
/// between spaces and by preference; in them `*` stands for x, y and z.
struct TableLayout
{
  /// The columns by which it is known.
  std::string_view sign;
  /// These replace the general names.
  std::vector<std::pair<Role, std::string_view>> names;
  CylinderRules rules;
  /// Whether R writes it, so that rows may begin with a name that has no heading.
  bool is_from_r = false;

  /// The preferred name of a role's column; `d` is 0, 1 or 2 for x, y or z.
  std::string name(Role role, int d = 0) const;
};

/// Treegraph's table, which its JSON holds too.
const TableLayout &treegraph_layout();

/// The columns of a table, by the layout that its heading shows. It has only those that are read.
class TableColumns
{
public:
  explicit TableColumns(const TextRows &heading);

  /// The column of a role, or -1; `d` is 0, 1 or 2 for x, y or z.
  int operator()(Role role, int d = 0) const { return columns[std::size_t(role)][d]; }
  bool has(Role role) const { return (*this)(role) >= 0; }
  bool has_cylinders() const;

  /// Moves all columns one to the right.
  void skip_row_names();

  const TableLayout &layout;

private:
  using Triple = std::array<int, n_coordinates>;
  std::array<Triple, std::size_t(Role::n_roles)> columns{};
};
} // namespace plant_diffusion::formats
