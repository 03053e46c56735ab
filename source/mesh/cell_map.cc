#include "mesh/slices.h"
#include <plant_diffusion/base/hexahedron.h>

#include <cmath>

namespace plant_diffusion::mesh
{
namespace
{
/// A cell of a slice: a layer of a wall column, or a cell of the core.
struct CellInSlice
{
  std::array<int, 4> lines;
  /// The layer across the wall; -1 in the core.
  int layer;
};

CellInSlice locate(const model::SectionLayout &layout, const model::Section &section, int offset)
{
  for (int j = 0; j < layout.n_around; ++j)
    if (!is_open(layout, section, j))
    {
      if (offset < layout.n_radial - 1)
        return {{j, j, layout.next(j), layout.next(j)}, offset};
      offset -= layout.n_radial - 1;
    }
  return {layout.core_cells[offset], -1};
}

/// The volume's r and theta at reference coordinates x and y.
std::array<double, 2> parameters(const model::SectionLayout &layout, const CellInSlice &cell,
                                 double x, double y)
{
  const double across = (cell.layer + x) / (layout.n_radial - 1);
  const double theta = (cell.lines[0] + y) / layout.n_around;
  if (!layout.solid)
    return {across, theta};
  // The core's edges are straight on the unit disc, and the wall leads from them to its circle.
  const auto on_disc = [](double r, double turn)
  { return Vector3(r * std::cos(2 * pi * turn), r * std::sin(2 * pi * turn), 0); };
  std::array<Vector3, 8> corners;
  for (int v = 0; v < 4; ++v)
    corners[v] = corners[v + 4] = on_disc(layout.r[cell.lines[v]], layout.theta[cell.lines[v]]);
  Vector3 point = trilinear(corners, {x, y, 0});
  if (cell.layer >= 0)
    point += across * (on_disc(1, theta) - point);
  return {point.norm(), std::atan2(point.y(), point.x()) / (2 * pi)};
}
} // namespace

std::vector<Vector3> map_cell(const Model &model, MeshIndex index,
                              const std::vector<Vector3> &reference_points)
{
  static const std::array<Vector3, 8> reference{
      {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};
  const model::SectionLayout &layout = model.layout;
  const SectionRef slice = find_slice(model, index);
  const model::Part &part = *model.parts[slice.part].part;
  const model::Section &near = part.sections[slice.section],
                       &far = part.sections[slice.section + 1];
  const model::Tube &tube = part.tubes[near.tube];
  const CellInSlice cell =
      locate(layout, near, static_cast<int>(index - cells_of(model, slice).begin));
  const bool in_collar = slice.section < tube.first_section + tube.n_collar_sections;
  const auto on_volume = [&](const Vector3 &at) -> Vector3
  {
    if (in_collar)
      return Vector3::Zero();
    const auto [r, theta] = parameters(layout, cell, at.x(), at.y());
    return tube.volume.at(theta, near.u + at.z() * (far.u - near.u)).at(r);
  };

  // Where vertices have left the volume, their moves are interpolated and added to it.
  std::array<Vector3, 8> moves;
  for (int v = 0; v < 8; ++v)
  {
    const int line = cell.lines[v % 4];
    const bool stored = !(v < 4 ? near : far).points.empty();
    moves[v] = Vector3::Zero();
    if (!stored && !in_collar)
      continue;
    const std::vector<Vector3> points = section_points(layout, part, slice.section + v / 4);
    const double across = (cell.layer + reference[v].x()) / (layout.n_radial - 1);
    moves[v] =
        (cell.layer < 0 ? points[line]
                        : spline::WallLine{points[line], points[layout.outer(line)]}.at(across)) -
        on_volume(reference[v]);
  }
  std::vector<Vector3> result;
  result.reserve(reference_points.size());
  for (const Vector3 &at : reference_points)
    result.emplace_back(on_volume(at) + trilinear(moves, at));
  return result;
}
} // namespace plant_diffusion::mesh
