#pragma once

#include "spline/volume.h"
#include <plant_diffusion/model/mesh_options.h>

#include <array>
#include <vector>

namespace plant_diffusion::model
{
/// The pattern of vertices that all cross-sections share.
///
/// A section is made of *lines*. Lines 0 to n_around - 1 cross the wall at theta = j / n_around. In
/// a solid stem each vertex inside the square core follows as a line of one point. The model knows
/// only the ends of the lines, its *points*: point l is the inner end of line l, and point
/// n_lines + j is the outer end of wall line j.
///
/// The lines also sit on a grid of `width` x `height` cells, with the wall lines on its rim. The
/// core of a solid stem fills that grid, and a lateral grows from a patch of that many wall cells.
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
  double inner_radius(int line) const { return solid ? r[line] : profile.inner_radius_ratio; }

  /// The points of a volume's section.
  std::vector<Vector3> evaluate(const spline::SplineVolume &volume, double u) const;
  /// The points of an exact circle.
  std::vector<Vector3> circle(const Vector3 &centre, const spline::Frame &frame,
                              double radius) const;
  /// Spans the core between the inner ends of the wall lines, as a Coons patch.
  void fill_core(std::vector<Vector3> &points) const;

private:
  std::vector<int> lines;
  std::vector<spline::BasisValues> weights;
};
} // namespace plant_diffusion::model
