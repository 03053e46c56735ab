#include "model/build/coarse_mesh.h"
#include "model/slice.h"

#include <algorithm>
#include <cmath>

namespace plant_diffusion::model
{
namespace
{
/// The rings of an apron are much wider than their lateral, so a section's points may also move on
/// the scale of this share of its diameter. It is below a half, so a round section keeps its
/// radius.
constexpr double move_share_of_diameter = 0.4;

/// The index in a coarse mesh of a line's inner or outer point, where its owner has it.
int point_index(const SectionLayout &layout, const Part &part, const CoarseMesh &mesh, LineRef ref,
                bool outer)
{
  if (const auto &glue = part.sections[ref.section].glue;
      !glue.empty() && glue[ref.line].section >= 0)
    ref = glue[ref.line];
  return mesh.first_point[ref.section] +
         (outer ? layout.graded(part.sections[ref.section].grade).outer(ref.line) : ref.line);
}

void add_points(const SectionLayout &layout, const Part &part, int k, CoarseMesh &mesh)
{
  const Section &section = part.sections[k];
  const SectionLayout &own = layout.graded(section.grade);
  const Tube &tube = part.tubes[section.tube];
  const std::vector<Vector3> points = section_points(layout, part, k);
  mesh.points.insert(mesh.points.end(), points.begin(), points.end());
  mesh.first_point.push_back(static_cast<int>(mesh.points.size()));
  const bool held = k == 0 || (k == tube.last_section() && tube.end == TubeEnd::joint);
  const Vector3 &side = points[own.outer(0)], &opposite = points[own.outer(own.n_around / 2)];
  Vector3 sum = Vector3::Zero();
  for (int j = 0; j < own.n_around; ++j)
    sum += points[own.outer(j)] - side;
  mesh.centres.emplace_back(side + sum / own.n_around);
  const double size = std::max(section.radius, move_share_of_diameter * (side - opposite).norm());
  const double density = static_cast<double>(own.n_around) / layout.n_around;
  mesh.move_scale.resize(mesh.points.size(), held ? 0 : size / density);
}

void add_cells(const SectionLayout &layout, const Part &part, int k, CoarseMesh &mesh)
{
  const auto add = [&](const Stack &stack)
  {
    std::array<int, 8> &cell = mesh.cells.emplace_back();
    for (int v = 0; v < 8; ++v)
    {
      const Stack::Face &face = stack.faces[v / 4];
      const bool outer = stack.is_wall && (v % 4 == 1 || v % 4 == 2);
      cell[v] = point_index(layout, part, mesh, {face.section, face.lines[v % 4]}, outer);
    }
    mesh.section_of_cell.push_back(k);
    mesh.is_wall.push_back(stack.is_wall);
  };
  Slice(layout, part, k).for_each_stack(add);
}

/// The points of a collar may slide far, since its first sections are as wide as the patch. Out of
/// the surface they move on the scale of the lateral's radius, or a thin one would get a mound.
void guard_collars(const Part &part, CoarseMesh &mesh)
{
  mesh.guard.assign(mesh.points.size(), Vector3::Zero());
  for (std::size_t c = 0; c < mesh.cells.size(); ++c)
  {
    const int k = mesh.section_of_cell[c];
    const Tube &tube = part.tubes[part.sections[k].tube];
    if (!mesh.is_wall[c] || k >= tube.first_section + tube.n_collar_sections)
      continue;
    const std::array<Vector3, 8> p = mesh.corners(c);
    const Vector3 normal = cross(p[6] - p[1], p[5] - p[2]).normalized();
    for (const int v : {1, 2})
    {
      const int point = mesh.cells[c][v];
      const double scale = mesh.move_scale[point], radius = part.sections[k].radius;
      if (radius < scale)
        mesh.guard[point] = std::sqrt(1 / (radius * radius) - 1 / (scale * scale)) * normal;
    }
  }
}
} // namespace

CoarseMesh make_coarse_mesh(const SectionLayout &layout, const Part &part)
{
  CoarseMesh mesh;
  mesh.points.reserve(part.sections.size() * layout.n_points);
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
    add_points(layout, part, k, mesh);
  for (const Tube &tube : part.tubes)
    for (int k = tube.first_section; k < tube.last_section(); ++k)
      add_cells(layout, part, k, mesh);
  guard_collars(part, mesh);
  return mesh;
}

void store_points(const SectionLayout &layout, const CoarseMesh &mesh,
                  const std::vector<Vector3> &before, Part &part)
{
  for (int k = 0; k < static_cast<int>(part.sections.size()); ++k)
  {
    Section &section = part.sections[k];
    const SectionLayout &own = layout.graded(section.grade);
    const auto first = mesh.points.begin() + mesh.first_point[k], last = first + own.n_points;
    if (!std::equal(first, last, before.begin() + mesh.first_point[k]))
      section.points.assign(first, last);
    for (int line = 0; line < static_cast<int>(section.glue.size()); ++line)
    {
      section.points[line] = mesh.points[point_index(layout, part, mesh, {k, line}, false)];
      if (line < own.n_around)
        section.points[own.outer(line)] =
            mesh.points[point_index(layout, part, mesh, {k, line}, true)];
    }
  }
}
} // namespace plant_diffusion::model
