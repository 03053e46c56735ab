#include "mesh/cell_map.h"

#include "mesh/slices.h"

#include <plant_diffusion/base/hexahedron.h>

#include <algorithm>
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

/// The shape of one cell.
class CellMap
{
public:
  CellMap(const Model &model, MeshIndex index)
      : layout(model.layout), slice(find_slice(model, index)), part(*model.parts[slice.part].part),
        near(part.sections[slice.section]), far(part.sections[slice.section + 1]),
        tube(part.tubes[near.tube]),
        cell(locate(layout, near, static_cast<int>(index - cells_of(model, slice).begin))),
        in_collar(slice.section < tube.first_section + tube.n_collar_sections)
  {
    for (int end = 0; end < 2; ++end)
      find_moves(end);
  }

  Vector3 at(const Vector3 &reference, Collars collars) const
  {
    if (!in_collar)
      return on_volume(reference) + trilinear(moves, reference);
    if (collars == Collars::straight)
      return trilinear(moves, reference);
    const int step = slice.section - tube.first_section;
    const double z = reference.z(), share = (1 - z) * rim_share(step) + z * rim_share(step + 1);
    return trilinear(moves, reference) +
           (share * bulge_of_rim(reference) + (1 - share) * bulge_of_top(reference));
  }

private:
  /// Of the way through the wall.
  double across(double x) const { return (cell.layer + x) / (layout.n_radial - 1); }

  Vector3 on_section(double x, double y, double u) const
  {
    const auto [r, theta] = parameters(layout, cell, x, y);
    return tube.volume.at(theta, u).at(r);
  }

  Vector3 on_volume(const Vector3 &at) const
  {
    return on_section(at.x(), at.y(), near.u + at.z() * (far.u - near.u));
  }

  void find_moves(int end)
  {
    const std::array<Vector3, 4> corners{Vector3(0, 0, end), Vector3(1, 0, end), Vector3(1, 1, end),
                                         Vector3(0, 1, end)};
    std::fill_n(&moves[4 * end], 4, Vector3::Zero());
    if (!in_collar && (end == 0 ? near : far).points.empty())
      return;
    const std::vector<Vector3> points = section_points(layout, part, slice.section + end);
    for (int v = 0; v < 4; ++v)
    {
      const int line = cell.lines[v];
      Vector3 &move = moves[4 * end + v] = points[line];
      if (cell.layer >= 0)
        move = spline::WallLine{move, points[layout.outer(line)]}.at(across(corners[v].x()));
      if (!in_collar)
        move -= on_volume(corners[v]);
    }
  }

  /// How much a collar's section still resembles the rim: 1 there, and 0 at the top. Each ring of
  /// an apron lies halfway from the last one to the lateral.
  double rim_share(int step) const
  {
    return std::exp2(-step) * (1 - static_cast<double>(step) / tube.n_collar_sections);
  }

  /// How far the host's wall stands out from the straight edges of the rim.
  Vector3 bulge_of_rim(const Vector3 &at) const
  {
    if (cell.layer < 0)
      return Vector3::Zero();
    const auto &glue = part.sections[tube.first_section].glue;
    const model::LineRef &from = glue[cell.lines[0]], &to = glue[cell.lines[3]];
    const model::Section &start = part.sections[from.section], &end = part.sections[to.section];
    const double n_columns = std::remainder(to.line - from.line, layout.n_around);
    const auto on_host = [&](double y)
    {
      const spline::WallLine line = part.tubes[start.tube].volume.at(
          (from.line + y * n_columns) / layout.n_around, start.u + y * (end.u - start.u));
      // The edges of a core are straight.
      return layout.solid ? Vector3(across(at.x()) * line.outer) : line.at(across(at.x()));
    };
    const Vector3 first = on_host(0);
    return on_host(at.y()) - first - at.y() * (on_host(1) - first);
  }

  /// How far the first section of the volume stands out from its straight edges.
  Vector3 bulge_of_top(const Vector3 &at) const
  {
    if (cell.layer < 0)
      return Vector3::Zero();
    const double u = part.sections[tube.first_section + tube.n_collar_sections].u;
    const Vector3 first = on_section(at.x(), 0, u);
    return on_section(at.x(), at.y(), u) - first - at.y() * (on_section(at.x(), 1, u) - first);
  }

  const model::SectionLayout &layout;
  const SectionRef slice;
  const model::Part &part;
  const model::Section &near, &far;
  const model::Tube &tube;
  const CellInSlice cell;
  const bool in_collar;
  /// How far each corner has left the volume, in VTK's order. In a collar, the corners themselves.
  std::array<Vector3, 8> moves;
};
} // namespace

std::vector<Vector3> map_cell(const Model &model, MeshIndex cell,
                              const std::vector<Vector3> &reference_points, Collars collars)
{
  const CellMap shape(model, cell);
  std::vector<Vector3> result;
  result.reserve(reference_points.size());
  for (const Vector3 &reference : reference_points)
    result.push_back(shape.at(reference, collars));
  return result;
}
} // namespace plant_diffusion::mesh
