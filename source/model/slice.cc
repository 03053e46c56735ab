#include "model/slice.h"

namespace plant_diffusion::model
{
Slice::Slice(const SectionLayout &layout, const Part &part, int section)
    : section(section), start(part.sections[section]),
      finer_end(part.sections[section + 1].grade > start.grade ? 1 : 0),
      coarser(layout.graded(part.sections[section + 1 - finer_end].grade)),
      finer(layout.graded(part.sections[section + finer_end].grade)),
      is_split(finer.n_lines > coarser.n_lines)
{
}

Stack Slice::cap(int index) const
{
  const SectionLayout::Cap &lines = finer.caps[index];
  Stack stack{{}, index < finer.n_wall_caps};
  stack.faces[finer_end] = {section + finer_end, lines.narrow};
  stack.faces[1 - finer_end] = {section + finer_end, lines.wide};
  return stack;
}

int Slice::n_cells() const
{
  int n_columns = coarser.n_around, n_core_cells = static_cast<int>(coarser.core_cells.size());
  for (const Opening &opening : start.openings)
    n_columns -= opening.width;
  if (is_split)
  {
    n_columns += finer.n_wall_caps;
    n_core_cells += static_cast<int>(finer.caps.size()) - finer.n_wall_caps;
  }
  return n_columns * (coarser.n_radial - 1) + n_core_cells;
}

std::pair<Stack, int> Slice::locate(int cell) const
{
  const int n_layers = coarser.n_radial - 1;
  for (int j = 0; j < coarser.n_around; ++j)
    if (has_column(j))
    {
      if (cell < n_layers)
        return {between_sections(coarser.column(j), true), cell};
      cell -= n_layers;
    }
  const int n_core_cells = static_cast<int>(coarser.core_cells.size());
  if (cell < n_core_cells)
    return {between_sections(coarser.core_cells[cell], false), 0};
  cell -= n_core_cells;
  if (cell < finer.n_wall_caps * n_layers)
    return {cap(cell / n_layers), cell % n_layers};
  return {cap(cell - finer.n_wall_caps * (n_layers - 1)), 0};
}
} // namespace plant_diffusion::model
