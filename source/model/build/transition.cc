#include "model/build/transition.h"

#include <algorithm>

namespace plant_diffusion::model
{
namespace
{
/// The length of the slice behind a split, in widths of its columns: one for the notch, and one for
/// the cell behind that.
constexpr double split_length = 2;
/// A wall is thinned over this many times the depth that it loses. Over less, cells would shear.
constexpr double ramp_length_per_depth = 1.5;
/// A notch takes at most this share of a slice that is shorter than it should be.
constexpr double max_notch_share = 0.65;

/// A notch is as deep as its parts are wide, which gives the best angles: 45 and 135 degrees.
void cut_notch(const SectionLayout &own, const std::vector<Vector3> &behind,
               std::vector<Vector3> &points)
{
  const std::vector<Vector3> flat = points;
  const auto move = [&](int point, int kept)
  {
    const Vector3 way = behind[point] - flat[point];
    const double share = (flat[point] - flat[kept]).norm() / way.norm();
    points[point] = flat[point] + std::min(share, max_notch_share) * way;
  };
  for (int c = 0; c < static_cast<int>(own.caps.size()); ++c)
    for (int v = 0; v < 4; ++v)
    {
      const SectionLayout::Cap &cap = own.caps[c];
      move(cap.narrow[v], cap.wide[v]);
      if (c < own.n_wall_caps)
        move(own.outer(cap.narrow[v]), own.outer(cap.wide[v]));
    }
}
} // namespace

Transition make_transition(const SectionLayout &layout, int fine_grade, int coarse_grade)
{
  const int period = layout.n_grades_per_thinning();
  Transition result;
  const auto add = [&result](double length, int grade) {
    result.steps.push_back({result.length += length, grade});
  };
  for (int grade = fine_grade; grade > coarse_grade; --grade)
  {
    const SectionLayout &own = layout.graded(grade), &coarser = layout.graded(grade - 1);
    const double column = 2 * pi * own.narrowest_column();
    if (grade % period == 0)
    {
      if (grade < fine_grade)
        add(column, grade);
      const double depth = own.inner_radius(0) - coarser.inner_radius(0);
      add(std::max(column, ramp_length_per_depth * depth), grade - 1);
    }
    else
      add(split_length * column, grade);
    if (grade - 1 == coarse_grade)
      result.length += column;
  }
  return result;
}

void cut_notches(const SectionLayout &layout, const Tube &tube, Part &part)
{
  for (int k = tube.first_section + 1; k < tube.last_section(); ++k)
    for (const int finer_side : {-1, 1})
    {
      Section &section = part.sections[k];
      const SectionLayout &own = layout.graded(section.grade);
      if (own.caps.empty() || part.sections[k - finer_side].grade >= section.grade)
        continue;
      section.points = own.evaluate(tube.volume, section.u);
      cut_notch(own, own.evaluate(tube.volume, part.sections[k + finer_side].u), section.points);
    }
}
} // namespace plant_diffusion::model
