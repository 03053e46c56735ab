#include "model/build/blend.h"
#include "model/plan/fork_plan.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// Control points of an arm, by their turn from the top of the splitting line, counter-clockwise
/// about the direction away from the fork, and by their depth from the fork.
spline::WallLine &control(const ForkArm &arm, Tube &tube, const SectionLayout &layout, int turn,
                          int depth)
{
  spline::SplineVolume &volume = tube.volume;
  const int m = volume.n_around;
  if (!arm.at_end)
    return volume.control((turn + m) % m, depth);
  const int top = tube.end_shift * m / layout.n_around;
  return volume.control((top - turn + m) % m, volume.axial.size() - 1 - depth);
}

Vector3 end_centre(const ForkArm &arm, const spline::SplineVolume &volume)
{
  const int k = arm.at_end ? volume.axial.size() - 1 : 0;
  return 0.5 * (volume.control(0, k).outer + volume.control(volume.n_around / 2, k).outer);
}

/// Adds a knot span of this length and a control section to an end.
void lengthen(spline::SplineVolume &volume, bool at_end, double length)
{
  auto &knots = volume.axial.knots;
  const int p = volume.axial.degree;
  if (at_end)
  {
    const double end = knots.back() + length;
    knots.resize(knots.size() - p);
    knots.insert(knots.end(), p + 1, end);
  }
  else
  {
    const double start = knots.front() - length;
    knots.erase(knots.begin(), knots.begin() + p);
    knots.insert(knots.begin(), p + 1, start);
  }
  volume.lattice.insert(at_end ? volume.lattice.end() : volume.lattice.begin(), volume.n_around,
                        {Vector3::Zero(), Vector3::Zero()});
}

Vector3 mean(const std::vector<Vector3> &points)
{
  Vector3 sum = Vector3::Zero();
  for (const Vector3 &point : points)
    sum += point - points[0];
  return points[0] + sum / static_cast<double>(points.size());
}
} // namespace

ForkArms sort_arms(ForkArms arms, const std::vector<Tube> &tubes, const Vector3 &normal)
{
  std::vector<Vector3> ends;
  for (const ForkArm &arm : arms)
    ends.push_back(end_centre(arm, tubes[arm.tube].volume));
  const Vector3 centre = mean(ends);
  const spline::Frame plane = spline::make_frame(normal, ends[0] - centre);
  const auto angle = [&](const ForkArm &arm)
  { return plane.angle_of(end_centre(arm, tubes[arm.tube].volume) - centre); };
  std::sort(arms.begin(), arms.end(),
            [&](const ForkArm &a, const ForkArm &b) { return angle(a) < angle(b); });
  return arms;
}

void blend_fork(const ForkArms &arms, std::vector<Tube> &tubes, const SectionLayout &layout)
{
  const int n = static_cast<int>(arms.size()), half = layout.profile.n_around / 2;
  const auto at = [&](int a, int turn, int depth) -> spline::WallLine &
  { return control(arms[a], tubes[arms[a].tube], layout, turn, depth); };

  std::vector<Vector3> ends;
  for (const ForkArm &arm : arms)
    ends.push_back(end_centre(arm, tubes[arm.tube].volume));
  const Vector3 centre = mean(ends);
  for (int a = 0; a < n; ++a)
    lengthen(tubes[arms[a].tube].volume, arms[a].at_end, (ends[a] - centre).norm());

  for (Vector3 spline::WallLine::*side : {&spline::WallLine::inner, &spline::WallLine::outer})
  {
    for (const int pole : {0, half})
    {
      std::vector<Vector3> neighbours(n);
      for (int a = 0; a < n; ++a)
        neighbours[a] = at(a, pole, 1).*side;
      const Vector3 centroid = mean(neighbours), normal = best_fit_normal(neighbours);
      for (int a = 0; a < n; ++a)
      {
        at(a, pole, 0).*side = centroid;
        if (n > 3 && !(layout.solid && side == &spline::WallLine::inner))
          at(a, pole, 1).*side -= normal.dot(neighbours[a] - centroid) * normal;
      }
    }
    for (int a = 0, before = n - 1; a < n; before = a++)
      for (int turn = 1; turn < half; ++turn)
        at(a, turn, 0).*side =
            at(before, -turn, 0).*side =
                layout.solid && side == &spline::WallLine::inner
                    ? at(a, 0, 0).inner
                    : Vector3(0.5 * (at(a, turn, 1).*side + at(before, -turn, 1).*side));
  }
}

void glue_fork(const ForkArms &arms, Part &part, const SectionLayout &layout)
{
  const int n = static_cast<int>(arms.size());
  std::vector<int> sections;
  for (const ForkArm &arm : arms)
  {
    const Tube &tube = part.tubes[arm.tube];
    sections.push_back(arm.at_end ? tube.last_section() : tube.first_section);
    Section &section = part.sections[sections.back()];
    section.points = section_points(layout, part, sections.back());
    if (!arm.at_end)
      section.glue.resize(layout.n_lines);
  }
  const auto line_of = [&](int a, int line)
  {
    const int shift = part.tubes[arms[a].tube].end_shift;
    return LineRef{sections[a],
                   arms[a].at_end ? layout.turned(layout.mirrored(line), shift) : line};
  };
  const auto join = [&](const std::vector<LineRef> &lines)
  {
    const LineRef owner = *std::min_element(lines.begin(), lines.end(),
                                            [](auto &a, auto &b) { return a.section < b.section; });
    for (int end = 0; end < (owner.line < layout.n_around ? 2 : 1); ++end)
    {
      const auto point = [&](const LineRef &ref) -> Vector3 &
      { return part.sections[ref.section].points[end ? layout.outer(ref.line) : ref.line]; };
      std::vector<Vector3> places(lines.size());
      std::transform(lines.begin(), lines.end(), places.begin(), point);
      for (const LineRef &ref : lines)
        point(ref) = mean(places);
    }
    for (const LineRef &ref : lines)
      if (ref.section != owner.section)
        part.sections[ref.section].glue[ref.line] = owner;
  };

  for (int line = 0; line < layout.n_lines; ++line)
  {
    std::vector<LineRef> all;
    for (int a = 0, before = n - 1; a < n; before = a++)
      if (layout.side(line) > 0)
        join({line_of(a, line), line_of(before, layout.mirrored(line))});
      else if (layout.side(line) == 0)
        all.push_back(line_of(a, line));
    if (!all.empty())
      join(all);
  }
}
} // namespace plant_diffusion::model
