#pragma once

#include "spline/volume.h"
#include <plant_diffusion/model/mesh_options.h>

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

namespace plant_diffusion::model
{
/// A split divides each cell into this many. Three is the least for which a conforming pattern of
/// hexahedra leads from one cell to the parts without involving its neighbours.
inline constexpr int split_factor = 3;

/// The pattern of vertices of a cross-section.
///
/// A section is made of *lines*. Lines 0 to n_around - 1 cross the wall at increasing theta. In
/// a solid stem each vertex inside the square core follows as a line of one point. The model knows
/// only the ends of the lines, its *points*: point l is the inner end of line l, and point
/// n_lines + j is the outer end of wall line j.
///
/// The lines also sit on a grid of `width` x `height` cells, with the wall lines on its rim. The
/// core of a solid stem fills that grid, and a lateral grows from a patch of that many wall cells.
///
/// The user's layout has *grade* 0. A crowded host passes through higher grades, each of which
/// follows from the last by one step: a split of the columns, or a thinning of the wall. A solid
/// stem needs two splits for each thinning, one for each direction of its core.
struct SectionLayout
{
  explicit SectionLayout(const MeshOptions &options);

  bool solid;
  int n_around, n_radial, width, height, n_lines, n_points;
  spline::TubeProfile profile;
  /// Sections can be glued after a turn by a multiple of this many lines, at a joint and at a
  /// fork, where the control columns must match as well.
  int joint_step, fork_step;

  /// For each line: its grid position, and the volume's parameters at its inner end.
  std::vector<std::array<int, 2>> grid;
  std::vector<double> r, theta;
  /// The lines of each core cell, counter-clockwise.
  std::vector<std::array<int, 4>> core_cells;

  int grade = 0;
  /// After a split: the line here for each line of the grade before. Otherwise empty.
  std::vector<int> kept_lines;
  /// After a split the new lines stand back from the kept ones, towards the finer side. That leaves
  /// a notch behind each cell of the coarser grade, which a cap fills.
  struct Cap
  {
    /// The lines of the coarser cell, and those of the middle one of its parts.
    std::array<int, 4> wide, narrow;
  };
  /// Those of the wall come first.
  std::vector<Cap> caps;
  int n_wall_caps = 0;

  /// The layout of this grade or a higher one. It is made on first use, and shared by all copies.
  const SectionLayout &graded(int wanted) const;
  /// The number of grades from one thinning to the next.
  int n_grades_per_thinning() const { return solid ? 3 : 2; }
  /// In turns.
  double narrowest_column() const { return 0.25 / std::max(width, height); }

  /// The lines of a column of the wall, in the order of a cell's corners: the middle two stand for
  /// their outer ends.
  std::array<int, 4> column(int j) const { return {j, j, next(j), next(j)}; }
  int outer(int line) const { return n_lines + line; }
  int next(int line) const { return line + 1 == n_around ? 0 : line + 1; }
  int line_at(int x, int y) const { return lines[y * (width + 1) + x]; }
  /// The line that lies `shift` lines further around; `shift` is a multiple of `joint_step`.
  int turned(int line, int shift) const;
  /// The line at -theta.
  int mirrored(int line) const;
  /// The sign of sin(theta): 0 on the diameter that splits the section at a fork.
  int side(int line) const;
  /// The distance of a line's inner end from the centerline, in outer radii.
  double inner_radius(int line) const
  {
    return profile.inner_radius_ratio + r[line] * (1 - profile.inner_radius_ratio);
  }

  /// The points of a volume's section.
  std::vector<Vector3> evaluate(const spline::SplineVolume &volume, double u) const;
  /// The points of an exact circle.
  std::vector<Vector3> circle(const Vector3 &centre, const spline::Frame &frame,
                              double radius) const;
  /// Spans the core between the inner ends of the wall lines, as a Coons patch.
  void fill_core(std::vector<Vector3> &points) const;

private:
  struct NextGrade;

  SectionLayout next_grade() const;
  void split(const SectionLayout &coarser, int x_factor, int y_factor);
  /// Sets all that follows from the grid's size, the grade and the wall lines' `theta`.
  void place_lines();

  std::shared_ptr<NextGrade> finer;
  std::vector<int> lines;
  std::vector<spline::BasisValues> weights;
};
} // namespace plant_diffusion::model
