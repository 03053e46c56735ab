#include "model/build/coarse_mesh.h"

#include <algorithm>

namespace plant_diffusion::model
{
namespace
{
/// The rings of an apron are much wider than their lateral, so a section's points may also move on
/// the scale of this share of its diameter. It is below a half, so a round section keeps its
/// radius.
constexpr double move_share_of_diameter = 0.4;

/// The index in a coarse mesh of a line's inner or outer point, where its owner has it.
int point_index(const SectionLayout &layout, const Part &part, LineRef ref, bool outer)
{
  if (const auto &glue = part.sections[ref.section].glue;
      !glue.empty() && glue[ref.line].section >= 0)
    ref = glue[ref.line];
  return ref.section * layout.n_points + (outer ? layout.outer(ref.line) : ref.line);
}
} // namespace

CoarseMesh make_coarse_mesh(const SectionLayout &layout, const Part &part)
{
  CoarseMesh mesh;
  mesh.points.reserve(part.sections.size() * layout.n_points);
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
  {
    const Section &section = part.sections[k];
    const Tube &tube = part.tubes[section.tube];
    const std::vector<Vector3> points = section_points(layout, part, k);
    mesh.points.insert(mesh.points.end(), points.begin(), points.end());
    const bool is_last = k == tube.last_section();
    const bool held = k == 0 || (is_last && tube.end == TubeEnd::joint);
    const Vector3 &side = points[layout.outer(0)],
                  &opposite = points[layout.outer(layout.n_around / 2)];
    Vector3 sum = Vector3::Zero();
    for (int j = 0; j < layout.n_around; ++j)
      sum += points[layout.outer(j)] - side;
    mesh.centres.emplace_back(side + sum / layout.n_around);
    mesh.move_scale.resize(
        mesh.points.size(),
        held ? 0 : std::max(section.radius, move_share_of_diameter * (side - opposite).norm()));
    if (is_last)
      continue;

    const auto add = [&](const std::array<int, 4> &lines, const std::array<bool, 4> &outer)
    {
      std::array<int, 8> &cell = mesh.cells.emplace_back();
      for (int v = 0; v < 8; ++v)
        cell[v] = point_index(layout, part, {k + v / 4, lines[v % 4]}, outer[v % 4]);
      mesh.section_of_cell.push_back(k);
    };
    for (int j = 0; j < layout.n_around; ++j)
      if (!is_open(layout, section, j))
        add({j, j, layout.next(j), layout.next(j)}, {false, true, true, false});
    for (const std::array<int, 4> &lines : layout.core_cells)
      add(lines, {});
  }
  return mesh;
}

void store_points(const SectionLayout &layout, const CoarseMesh &mesh,
                  const std::vector<Vector3> &before, Part &part)
{
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
  {
    Section &section = part.sections[k];
    const auto first = mesh.points.begin() + k * layout.n_points, last = first + layout.n_points;
    if (!std::equal(first, last, before.begin() + k * layout.n_points))
      section.points.assign(first, last);
    for (int line = 0; line < static_cast<int>(section.glue.size()); ++line)
    {
      section.points[line] = mesh.points[point_index(layout, part, {k, line}, false)];
      if (line < layout.n_around)
        section.points[layout.outer(line)] =
            mesh.points[point_index(layout, part, {k, line}, true)];
    }
  }
}
} // namespace plant_diffusion::model
