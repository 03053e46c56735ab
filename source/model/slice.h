#pragma once

#include "model/part.h"

#include <array>
#include <utility>

namespace plant_diffusion::model
{
/// A cell of the core, or all cells of a column across the wall.
struct Stack
{
  /// Four lines of a section. In the wall they are as in `SectionLayout::column`.
  struct Face
  {
    int section;
    std::array<int, 4> lines;
  };

  /// At the reference z = 0 and z = 1.
  std::array<Face, 2> faces;
  bool is_wall;
};

/// The cells from a section to the next, in their order: the wall from the inside out in each
/// column that is not open, and then the core. Where the two sections differ by a split, these are
/// the cells of the coarser layout, and the caps on the finer section follow.
class Slice
{
public:
  /// Takes the user's layout.
  Slice(const SectionLayout &layout, const Part &part, int section);

  template <typename Visit>
  void for_each_stack(const Visit &visit) const
  {
    for (int j = 0; j < coarser.n_around; ++j)
      if (has_column(j))
        visit(between_sections(coarser.column(j), true));
    for (const std::array<int, 4> &lines : coarser.core_cells)
      visit(between_sections(lines, false));
    for (int c = 0; is_split && c < static_cast<int>(finer.caps.size()); ++c)
      visit(cap(c));
  }

  int n_cells() const;
  /// The stack of the cell with this number in the slice, and the cell's layer in it.
  std::pair<Stack, int> locate(int cell) const;

private:
  /// Only a slice of one grade has openings.
  bool has_column(int j) const { return start.openings.empty() || !is_open(coarser, start, j); }

  Stack between_sections(const std::array<int, 4> &lines, bool is_wall) const
  {
    Stack stack{{{{section, lines}, {section + 1, lines}}}, is_wall};
    if (is_split)
      for (int &line : stack.faces[finer_end].lines)
        line = finer.kept_lines[line];
    return stack;
  }

  Stack cap(int index) const;

  int section;
  const Section &start;
  /// 0 or 1: the end with the higher grade, if they differ.
  int finer_end;
  const SectionLayout &coarser, &finer;
  bool is_split;
};
} // namespace plant_diffusion::model
